// Lays the doctor's page out from the data that it holds.

const findings = JSON.parse(document.getElementById('data').textContent);
const wordRows = (rows) => el('table', {class: 'words'}, rows.map((row) => el('tr', {}, row.map((cell) => el('td', {}, `${cell}`)))));

function machineSection({driver, limits, clocks, clock}) {
  return driver && [el('h2', {}, 'Driver'), softwareNotice([{gl: driver}]), wordRows([
    ['renderer', driver.renderer], ['vendor', driver.vendor], ['version', driver.version],
    ...Object.entries(clocks).map(([name, holds]) => [`clock ${name}`, `${holds ? 'true' : 'not true'}${name === clock ? ', in use' : ''}`]),
    ...Object.entries(limits).map(([name, value]) => [name.replaceAll('_', ' '), value])])];
}

function techniqueSection(rows, {scene, size, frames}) {
  const number = (heading, value, show = digits) => [heading, (row) => value(row) ?? null, (row) => show(value(row) ?? null)];
  const unfailed = (row) => (row.conformance ? 'pass' : 'not run');
  const whole = (value) => `${value ?? '–'}`;
  return [el('h2', {}, 'Techniques'), sortableTable([
    ['technique', (row) => row.name, (row) => row.name],
    ['verdict', (row) => row.faults.length,
      (row) => el('span', {class: row.faults.length ? 'worse' : 'better'}, row.faults.length ? 'FAIL' : unfailed(row))],
    ['conformance', (row) => row.conformance?.passed ?? null,
      (row) => (row.conformance ? `${row.conformance.passed} of ${row.conformance.checks}` : '–')],
    number('test RMSE', (row) => row.errors?.default?.rmse), number('expected', (row) => row.errors?.default?.expected),
    number('flushes', (row) => row.traffic?.flushes, whole), number('stalls', (row) => row.traffic?.stalls, whole),
    number('shadow ms', (row) => row.benchmark?.shadow_ms), number('shadow CPU ms', (row) => row.benchmark?.shadow_cpu_ms),
    number('RMSE', (row) => row.benchmark?.rmse),
  ], rows),
  el('p', {class: 'note'}, `The last five columns are of ${scene} at ${size.join('×')}, with each technique's defaults. `,
    `Times are means of one run of ${frames} frames, the first of which is cold: a sign of health, not a ranking. `,
    'A frame ends with one flush.')];
}

const rows = Object.entries(findings.techniques).map(([name, result]) => ({name, ...result}));
const faults = [{name: 'the machine', faults: [], ...findings.machine}, ...rows]
  .flatMap((row) => row.faults.map((fault) => [row.name, fault]));
document.title = 'shadowlab: doctor';
document.body.append(el('main', {},
  el('h1', {}, `shadowlab ${findings.version}: doctor`),
  el('p', {class: `verdict ${findings.trusted ? 'better' : 'notice'}`}, findings.verdict),
  faults.length > 0 && [el('h2', {}, 'Faults'), wordRows(faults)],
  rows.length > 0 && techniqueSection(rows, findings.benchmark),
  machineSection(findings.machine ?? {}),
  el('p', {class: 'note'}, `Commit ${findings.commit}.`)));
