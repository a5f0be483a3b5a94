// Lays the page out from the data that it holds.

function summaryTable(baseline, rows) {
  const number = (heading, column) => [heading, (row) => row[column], (row) => digits(row[column])];
  const interval = (row) => {
    if (row.label === baseline) return ' (baseline)';
    return row.speedup_low === null ? '' : ` (${digits(row.speedup_low)} to ${digits(row.speedup_high)})`;
  };
  return sortableTable([
    ['label', (row) => row.label, (row) => row.label],
    ['shadow ms', (row) => row.shadow_ms_mean,
      (row) => digits(row.shadow_ms_mean) + (row.noise === null ? '' : ` ± ${digits(row.noise, 2)}`)],
    ['speed-up (95%)', (row) => row.speedup, (row) => digits(row.speedup) + interval(row)],
    number('frame ms, median', 'frame_ms_median'), number('99th percentile', 'frame_ms_p99'), number('MiB', 'memory_mb'),
    number('afresh', 'reevaluated'), number('RMSE', 'rmse'), number('by light', 'rmse_lit'),
    number('worst frame', 'rmse_worst'), number('FLIP', 'flip'), number('flicker', 'flicker'),
    number('lookups', 'lookups'), number('CPU ms', 'cpu_ms_mean'), number('shadow CPU ms', 'shadow_cpu_ms_mean'),
    number('ray tests', 'ray_tests'), number('first frame ms', 'first_frame_ms'), number('motion, px', 'motion_px'),
  ], rows);
}

const wordTable = (rows) => el('table', {class: 'words'}, rows.map((row) => el('tr', {}, row.map((cell) => el('td', {}, cell)))));

function details(result) {
  const machines = new Map(result.machines.map((machine) => [JSON.stringify(machine), machine]));
  const {frame_ms_total: timed, wall_ms_total: wall} = result.clock_check;
  return wordTable([
    ['experiment', `${result.size?.join('×') ?? 'swept sizes'}, ${result.frames} frames, ${result.repeats} repeats, from ${result.started}`],
    ['program', `shadowlab ${result.version} (${result.commit}), ${result.build_type}`],
    ...[...machines.values()].map(({gl, cpu, clock}) => ['machine',
      `${gl.renderer}; ${gl.driver}${gl.debug ? '; debug context' : ''}; ${cpu.name}, ${cpu.threads} threads; clock: ${clock}`]),
    ['timers', `${digits(wall ? 100 * timed / wall : null)}% of the wall time`],
  ]);
}

function timingNotices(result, rows) {
  const bound = rows.filter((row) => row.cpu_bound).map((row) => row.label);
  const machines = new Set(rows.map((row) => JSON.stringify(result.machines[row.machine])));
  return [
    bound.length > 0 && el('p', {class: 'notice'}, `Bound by the CPU: ${bound.join('; ')}. `,
      'Preparing a frame took most of its time or more, so a faster GPU would not raise the frame rate.'),
    machines.size > 1 && el('p', {class: 'notice'}, `These rows were timed on ${machines.size} machines. `,
      'Compare their speed-ups, each of which is against a baseline on its own machine, and not their times.'),
  ];
}

function resultSection(result) {
  const mixed = new Set(result.groups.map((group) => group.renderer)).size > 1;
  return el('section', {class: 'result'},
    el('h1', {}, result.name),
    softwareNotice(result.machines),
    !result.complete && el('p', {class: 'notice'}, 'This result is incomplete: some runs failed or are missing.'),
    result.resumed.length > 0 && el('p', {class: 'notice'}, `It was resumed (${result.resumed.join(', ')}), `,
      'so some rows were not timed beside their baseline.'),
    details(result),
    result.failures.length > 0 && [el('h2', {}, 'Failed runs'), wordTable([['scene', 'label', 'repeat', 'error'], ...result.failures])],
    result.groups.map((group) => el('section', {class: 'scene'},
      el('h2', {}, mixed ? `${group.scene} on ${group.renderer}` : group.scene),
      timingNotices(result, group.rows), summaryTable(group.baseline ?? result.baseline, group.rows), charts(group.rows),
      group.pictures.length > 0 && wipe(group.pictures),
      group.sheet && el('img', {class: 'sheet', src: group.sheet, alt: 'the comparison sheet'}))));
}

const results = JSON.parse(document.getElementById('data').textContent);
document.title = `shadowlab: ${results.map((result) => result.name).join(', ')}`;
document.body.append(el('main', {}, results.slice(1).map((result) => changes(results[0], result)), results.map(resultSection)));
