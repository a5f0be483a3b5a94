// Lays the leaderboard out from the data that its page holds.

const bench = JSON.parse(document.getElementById('data').textContent);
const DASHES = ['none', '6 3', '2 3'];  // They tell techniques apart once the colours run out.

const numberColumn = (heading, value) => [heading, value, (row) => digits(value(row))];
const rankText = (place) => (place.low === place.high ? `${place.rank}` : `${place.rank} (${place.low}–${place.high})`);
const techniqueColumn = ['technique', (row) => row.technique, (row) => row.technique];

// 1, 2 and 5 times the powers of ten, around all the values.
function logTicks(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const all = [];
  for (let power = Math.floor(Math.log10(low)) - 1; power <= Math.log10(high) + 1; ++power) {
    all.push(...[1, 2, 5].map((factor) => Number((factor * 10 ** power).toPrecision(1))));
  }
  return all.slice(all.findLastIndex((tick) => tick < low), all.findIndex((tick) => tick > high) + 1);
}

// Each row has a technique, its index, and its settings' points.
function frontsPlot(rows, error, yName, yardstick) {
  const usable = (row) => row.points.filter((point) => point[error] > 0);
  const points = rows.flatMap(usable);
  if (!points.length) return el('p', {class: 'note'}, 'Every row has 0.');
  const axes = {
    xName: `time, as a multiple of ${yardstick}`, yName, height: 380, scale: Math.log,
    xTicks: logTicks(points.map((point) => point.time)), yTicks: logTicks(points.map((point) => point[error])),
  };
  return plot(axes, (x, y) => rows.map((row) => {
    const front = paretoFront(usable(row).map((point) => ({...point, shadow_ms_mean: point.time})), error);
    return svg('g', {class: 'entrant', stroke: colour(row.index), fill: colour(row.index)},
      svg('polyline', {fill: 'none', 'stroke-width': 1.8, 'stroke-dasharray': dashes(row.index),
        points: front.map((point) => `${x(point.time)},${y(point[error])}`).join(' ')}, svg('title', {}, row.technique)),
      usable(row).map((point) => svg('circle', {cx: x(point.time), cy: y(point[error]), r: 3.5,
        fill: row.index < PALETTE.length ? 'inherit' : '#fff'},
      svg('title', {}, `${point.label}: time ${digits(point.time)}, error ${digits(point[error])}`))));
  }));
}

const dashes = (index) => DASHES[Math.floor(index / PALETTE.length) % DASHES.length];

const frontsLegend = (rows) => el('div', {class: 'legend'}, rows.map((row) => el('span', {}, el('i', {style: (
  row.index < PALETTE.length ? `background: ${colour(row.index)}` : `outline: 2px dashed ${colour(row.index)}; outline-offset: -2px`)}),
row.technique)));

const rowsOf = (board, points) => board.entrants.map(
  (entrant, index) => ({technique: entrant.technique, index, points: points(entrant)}));

function shotSection(board, shot, index) {
  const rows = rowsOf(board, (entrant) => entrant.shots[index]).filter((row) => row.points.length);
  const results = rows.flatMap((row) => row.points);
  const errors = ['rmse', 'rmse_lit', 'rmse_worst', 'flicker'].filter((error) => results.some((one) => one[error] !== null));
  return el('section', {class: 'scene'}, el('h3', {}, shot.name),
    el('p', {class: 'note'}, `Weight ${shot.weight}.`, shot.motion_px !== null && ` It moves ${digits(shot.motion_px)} px a frame.`),
    el('div', {class: 'charts'},
      el('div', {}, figure('Fronts of', errors, (error) => frontsPlot(rows, error, MEASURES[error], board.yardstick)),
        frontsLegend(rows)),
      shot.pictures.length > 0 && el('div', {}, wipe(shot.pictures))),
    el('details', {}, el('summary', {}, 'Every setting'), sortableTable([
      ['setting', (row) => row.label, (row) => row.label + (row.cpu_bound ? ' (bound by the CPU)' : '')],
      ...[['shadow ms', 'ms'], ['first frame ms', 'first_frame_ms'], ['RMSE', 'rmse'], ['by light', 'rmse_lit'],
        ['worst frame', 'rmse_worst'], ['flicker', 'flicker'], ['MiB', 'memory_mb'], ['lookups', 'lookups'],
        ['ray tests', 'ray_tests']].map(([heading, key]) => numberColumn(heading, (row) => row[key])),
    ], results)));
}

// `text` shows the place of a technique that has a setting within the budget.
function viewColumn(heading, view, text) {
  const place = (row) => view.places[row.technique];
  return [heading, (row) => place(row)?.rank ?? null, (row) => {
    if (!place(row)) return '–';
    return place(row).error === null ? 'none fits' : el('span', {title: place(row).spec}, text(place(row)));
  }];
}

function boardSection(board) {
  const [half, same, twice, ...others] = board.views;
  const rows = rowsOf(board, (entrant) => entrant.means);
  const place = (row) => same.places[row.technique];
  const interval = (one) => (one.error_low === null ? '' : (
    `${digits(one.error_low)} to ${one.error_high === null ? 'none fits' : digits(one.error_high)}`));
  return el('section', {class: 'league'},
    el('h2', {}, `${board.league}: ${board.question}`),
    el('p', {}, `On ${board.renderer}. RMSE over ${board.shots.length} shots, as a multiple of that of ${board.yardstick}.`),
    el('div', {class: 'ranking'}, sortableTable([
      ['rank', (row) => place(row).rank, (row) => rankText(place(row))], techniqueColumn,
      ...[half, same, twice].map((view) => viewColumn(`in ${view.title}`, view, (one) => digits(one.error))),
      ['95% interval, in the same time', (row) => place(row).error_low, (row) => interval(place(row))],
    ], rows)),
    el('ul', {class: 'note notes'}, board.notes.map((note) => el('li', {}, note))),
    el('div', {class: 'charts'},
      el('div', {}, frontsPlot(rows, 'error', 'RMSE, as a multiple', board.yardstick), frontsLegend(rows)), el('div')),
    el('h3', {}, 'Other rankings, at the yardstick’s cost'),
    el('div', {class: 'views'}, sortableTable([techniqueColumn,
      ...others.map((view) => viewColumn(view.title, view, (one) => `${rankText(one)}: ${digits(one.error, 2)}`))], rows)),
    el('details', {class: 'shots'}, el('summary', {}, 'Shot by shot'),
      board.shots.map((shot, index) => shotSection(board, shot, index))));
}

document.title = 'shadowlab: leaderboard';
document.body.append(el('main', {},
  el('h1', {}, `Leaderboard: ${bench.suite}`),
  bench.gaps.length > 0 && el('div', {class: 'notice partial'}, 'This ranking is partial.',
    el('ul', {}, bench.gaps.map((gap) => el('li', {}, gap)))),
  softwareNotice(bench.machines),
  el('p', {}, `${bench.size.join('×')}, ${bench.frames} frames after ${bench.lead_in} of lead-in, ${bench.repeats} repeats; `,
    `shadowlab ${bench.version} (${bench.commit}), from ${bench.started}.`),
  el('p', {class: 'note rule'}, 'A setting’s time and error are weighted geometric means over the shots, as multiples of the ',
    'yardstick’s. A technique is ranked by its most accurate setting that takes no longer than the yardstick; hover over a ',
    'figure for that setting. Those of which none fits come last, the fastest first. The range beside a rank is shared with the ',
    'techniques that resampling the models and the repeats cannot tell from it.'),
  bench.boards.map(boardSection)));
