// Facts fixed when the program was built.
#pragma once

namespace shadowlab::build {

extern const char* const kVersion;
extern const char* const kCommit;      // With "-dirty" if the checkout had changes.
extern const char* const kCodeHash;    // Of the C++ sources.
extern const char* const kTracerHash;  // Of those that decide a traced image.
extern const char* const kType;        // Release, Debug, ...
extern const char* const kSourceDir;
extern const char* const kDataFromProgram;  // The installed data folder, from the program's.
extern const char* const kFontFile;
extern const char* const kInterface;  // The version, and a hash of the headers that plug-ins see.

}  // namespace shadowlab::build
