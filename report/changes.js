// What differs between two results.

// Repeats within one experiment cannot show how a machine drifts between two, so smaller changes do not count.
const LEAST_TIME_CHANGE = 0.05;
// Errors are deterministic, but for a driver's rounding.
const LEAST_ERROR_CHANGE = 0.005;
const ERROR_ROUNDING = 1e-5;

const keyedRows = (result, withRenderer) => new Map(result.groups.flatMap((group) => group.rows.map((row) => [
  JSON.stringify([group.scene, row.label, withRenderer && group.renderer]),
  {...row, scene: group.scene, renderer: group.renderer, machine: result.machines[row.machine]}])));

// Why two rows' times cannot be set against each other; null if they can. Early results name no host.
function timeObstacle(before, after) {
  if (before.renderer !== after.renderer) return 'other renderer';
  const [a, b] = [before.machine, after.machine];
  const hardware = ({gl, cpu, clock}) => [gl.driver, gl.debug, cpu.name, cpu.threads, clock].join();
  return hardware(a) !== hardware(b) || (a.host && b.host && a.host !== b.host) ? 'other machine' : null;
}

// How many times as long the work that both results share took in the second: the G-buffer and shading, summed over
// the scene's rows. It is the machine's own change, which a technique's is judged against. 1 if it is not known.
function driftOf(scene, pairs) {
  const shared = pairs.filter(([a, b]) => a.scene === scene && a.shared_ms > 0 && b.shared_ms > 0 && !timeObstacle(a, b));
  const total = (side) => shared.reduce((sum, pair) => sum + pair[side].shared_ms, 0);
  return shared.length ? total(1) / total(0) : 1;
}

function timeVerdict(before, after, drift) {
  if (timeObstacle(before, after)) return timeObstacle(before, after);
  if (before.noise === null || after.noise === null) return 'noise unknown';
  const change = after.shadow_ms_mean / drift - before.shadow_ms_mean;
  const noise = Math.max(Math.hypot(before.noise, after.noise / drift), LEAST_TIME_CHANGE * before.shadow_ms_mean);
  if (Math.abs(change) <= noise) return 'within noise';
  return change < 0 ? 'faster' : 'slower';
}

function errorVerdict(before, after) {
  const errors = ['rmse', 'flip', 'flicker'].filter((error) => before[error] !== null && after[error] !== null);
  const changed = errors.filter((error) => (
    Math.abs(after[error] - before[error]) > LEAST_ERROR_CHANGE * before[error] + ERROR_ROUNDING));
  if (!changed.length) return errors.length ? 'same' : 'not scored';
  return changed.map((error) => `${error} ${after[error] < before[error] ? 'lower' : 'higher'}`).join(', ');
}

function verdict(text) {
  const tone = (/slower|higher/.test(text) && 'worse') || (/faster|lower/.test(text) && 'better') || '';
  return el('span', {class: tone}, text);
}

function changes(first, second) {
  const mixed = [first, second].some((result) => new Set(result.groups.map((group) => group.renderer)).size > 1);
  const [before, after] = [keyedRows(first, mixed), keyedRows(second, mixed)];
  const unlike = ['size', 'frames'].filter((key) => `${first[key]}` !== `${second[key]}`);
  const matched = [...before].filter(([key]) => after.has(key)).map(([key, row]) => [row, after.get(key)]);
  const drifts = new Map([...new Set(matched.map(([a]) => a.scene))].map((scene) => [
    scene, unlike.length ? 1 : driftOf(scene, matched)]));
  const pairs = matched.map(([a, b]) => [a, b, drifts.get(a.scene)]);
  const name = (row) => `${row.scene}: ${row.label}`;
  const only = (result, own, other) => {
    const rows = [...own].filter(([key]) => !other.has(key)).map(([, row]) => name(row));
    return rows.length > 0 && el('p', {}, `Only in ${result.name}: ${rows.join('; ')}`);
  };
  const ratio = ([a, b, drift]) => (timeObstacle(a, b) ? null : b.shadow_ms_mean / drift / a.shadow_ms_mean);
  const machine = ([a, b, drift]) => (timeObstacle(a, b) || unlike.length ? null : drift);
  const percent = (value) => (value === null ? '–' : `${value > 1 ? '+' : ''}${(100 * value - 100).toFixed(1)}%`);
  const both = (column) => ([a, b]) => `${digits(a[column])} → ${digits(b[column])}`;
  return el('section', {class: 'changes'},
    el('h2', {}, `Changes from ${first.name} to ${second.name}`),
    unlike.length > 0 && el('p', {class: 'notice'}, `The two differ in ${unlike.join(' and ')}, so they did different work.`),
    pairs.some((pair) => timeObstacle(...pair)) && el('p', {class: 'notice'},
      'Times from different machines, drivers or clocks are not compared.'),
    sortableTable([
      ['row', ([a]) => name(a), ([a]) => name(a)],
      ['shadow ms', ([, b]) => b.shadow_ms_mean, both('shadow_ms_mean')],
      ['change', ratio, (pair) => percent(ratio(pair))],
      ['time', (pair) => timeVerdict(...pair), (pair) => verdict(timeVerdict(...pair))],
      ['RMSE', ([, b]) => b.rmse, both('rmse')],
      ['error', (pair) => errorVerdict(...pair), (pair) => verdict(errorVerdict(...pair))],
      ['shared work', machine, (pair) => percent(machine(pair))],
    ], pairs),
    only(first, before, after), only(second, after, before),
    el('p', {class: 'note'}, 'A change is what is left once the second time is divided by that of the shared work, ',
      'the G-buffer and shading, which tells how the machine itself changed. ',
      'It counts if it is more than the two 95% intervals combined, and over ',
      `${100 * LEAST_TIME_CHANGE}%. That takes two or more repeats in both.`));
}
