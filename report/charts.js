// The plots, as SVG.

// It begins with Okabe and Ito's colours, which most colour-blind readers tell apart.
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#222222', '#8c564b', '#7a4fc2',
  '#9a9a00', '#9aa0aa', '#e8336d'];
const colour = (index) => PALETTE[index % PALETTE.length];
const WIDTH = 600;
const MOST_LINES = PALETTE.length;
const MEASURES = {
  rmse: 'RMSE of visibility', rmse_lit: 'RMSE, weighted by light', rmse_worst: 'RMSE of the worst frame',
  flip: 'FLIP', flicker: 'flicker', wrong_pixels: 'share of pixels off by over 30/255',
  frame_ms: 'frame ms', shadow_ms: 'shadow ms', reevaluated: 'share computed afresh', age_mean: 'mean pixel age',
  popping: 'popping', cpu_ms: 'CPU ms', shadow_cpu_ms: 'shadow CPU ms', lookups: 'lookups a surface pixel',
  ray_tests: 'ray tests a surface pixel', motion_px: 'screen motion, px',
};

const greatest = (values) => values.reduce((a, b) => Math.max(a, b), 0);
const shorten = (text, length) => ([...text].length > length ? `${[...text].slice(0, length - 1).join('')}…` : text);

// From 0 to a round number at or above `most`.
function ticks(most) {
  const rough = (most || 1) / 5;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => factor * unit >= rough);
  return Array.from({length: Math.ceil((most || 1) / step) + 1}, (_, i) => Number((i * step).toPrecision(6)));
}

// `draw` is given the two functions from values to pixels. With no `yName` there is only an x axis.
function plot({xName, xMost, yName, yMost, height = 320, left = 66, xTicks = ticks(xMost), yTicks = ticks(yMost),
  scale = (value) => value}, draw) {
  const share = (value, marks) => (scale(value) - scale(marks[0])) / (scale(marks.at(-1)) - scale(marks[0]));
  const bottom = height - 40;
  const x = (value) => left + (WIDTH - 20 - left) * share(value, xTicks);
  const y = (value) => bottom - (bottom - 14) * share(value, yTicks);
  return svg('svg', {viewBox: `0 0 ${WIDTH} ${height}`, role: 'img', 'aria-label': `${yName ?? 'rows'} against ${xName}`},
    xTicks.map((tick) => [svg('line', {class: 'grid', x1: x(tick), x2: x(tick), y1: 14, y2: bottom}),
      svg('text', {x: x(tick), y: bottom + 16, 'text-anchor': 'middle'}, `${tick}`)]),
    yName && yTicks.map((tick) => [svg('line', {class: 'grid', x1: left, x2: WIDTH - 20, y1: y(tick), y2: y(tick)}),
      svg('text', {x: left - 6, y: y(tick) + 4, 'text-anchor': 'end'}, `${tick}`)]),
    svg('text', {x: (left + WIDTH) / 2, y: height - 6, 'text-anchor': 'middle'}, xName),
    yName && svg('text', {transform: `translate(12 ${bottom / 2}) rotate(-90)`, 'text-anchor': 'middle'}, yName),
    draw(x, y));
}

function legend(names) {
  return el('div', {class: 'legend'},
    names.map((name, i) => el('span', {}, el('i', {style: `background: ${colour(i)}`}), name)));
}

// The rows that no other beats in both cost and error, cheapest first.
function paretoFront(rows, error) {
  const front = [];
  for (const row of [...rows].sort((a, b) => a.shadow_ms_mean - b.shadow_ms_mean || a[error] - b[error])) {
    if (!front.length || row[error] < front.at(-1)[error]) front.push(row);
  }
  return front;
}

function costPlot(rows, error) {
  const scored = rows.filter((row) => row[error] !== null);
  const front = paretoFront(scored, error);
  const axes = {xName: 'mean shadow ms', xMost: greatest(scored.map((row) => row.shadow_ms_mean)),
    yName: MEASURES[error], yMost: greatest(scored.map((row) => row[error]))};
  return [plot(axes, (x, y) => [
    svg('path', {class: 'front', d: front.map((row, i) => (
      i ? `H${x(row.shadow_ms_mean)}V${y(row[error])}` : `M${x(row.shadow_ms_mean)} ${y(row[error])}`)).join('')}),
    rows.map((row, i) => row[error] !== null && [
      row.noise && svg('line', {stroke: colour(i), y1: y(row[error]), y2: y(row[error]),
        x1: x(Math.max(row.shadow_ms_mean - row.noise, 0)), x2: x(row.shadow_ms_mean + row.noise)}),
      svg('circle', {class: front.includes(row) ? 'on-front' : 'beaten', cx: x(row.shadow_ms_mean), cy: y(row[error]), r: 5.5,
        stroke: colour(i), 'stroke-width': 2, fill: front.includes(row) ? colour(i) : '#fff'},
      svg('title', {}, `${row.label}: ${digits(row.shadow_ms_mean)} ms, ${digits(row[error])}`))]),
  ]), el('p', {class: 'note'}, 'Filled points are on the Pareto front. Bars are 95% intervals. Hover for a label.')];
}

function passPlot(rows) {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row.passes)))];
  const total = (row) => Object.values(row.passes).reduce((a, b) => a + b, 0);
  const axes = {xName: 'mean ms a frame', xMost: greatest(rows.map(total)), height: 60 + 26 * rows.length, left: 210};
  return [plot(axes, (x) => rows.map((row, i) => {
    let end = 0;
    return [svg('text', {x: 204, y: 33 + 26 * i, 'text-anchor': 'end'}, shorten(row.label, 30), svg('title', {}, row.label)),
      names.map((name, j) => {
        const start = end;
        end += row.passes[name] ?? 0;
        return end > start && svg('rect', {x: x(start), width: x(end) - x(start), y: 19 + 26 * i, height: 20, fill: colour(j)},
          svg('title', {}, `${name}: ${digits(end - start)} ms`));
      })];
  })), legend(names)];
}

function timePlot(rows, measure) {
  const lines = rows.map((row) => row.series[measure] ?? []);
  const frames = lines.flat().map(([frame]) => frame);
  const first = 10 * Math.floor(frames.reduce((a, b) => Math.min(a, b)) / 10);
  const axes = {xName: 'frame', xTicks: ticks(Math.max(greatest(frames) - first, 5)).map((tick) => first + tick),
    yName: MEASURES[measure], yMost: greatest(lines.flat().map(([, value]) => value))};
  return plot(axes, (x, y) => lines.map((points, i) => [
    svg('polyline', {fill: 'none', stroke: colour(i), 'stroke-width': 1.8,
      points: points.map(([frame, value]) => `${x(frame)},${y(value)}`).join(' ')}, svg('title', {}, rows[i].label)),
    points.length < 20 && points.map(([frame, value]) => svg('circle', {cx: x(frame), cy: y(value), r: 3, fill: colour(i)})),
  ]));
}

// A plot with a choice among the measures that there are values of; nothing if there is none.
function figure(title, measures, draw) {
  if (!measures.length) return null;
  const holder = el('div', {}, draw(measures[0]));
  const pick = choice(title, measures.map((measure) => [measure, MEASURES[measure]]),
    (event) => holder.replaceChildren(el('div', {}, draw(event.target.value))));
  return el('figure', {}, el('figcaption', {}, `${title} `, pick), holder);
}

function charts(rows) {
  const first = rows.slice(0, MOST_LINES);
  const overTime = (title, measures) => figure(
    title, measures.filter((measure) => first.some((row) => row.series[measure])), (measure) => timePlot(first, measure));
  return [
    legend(first.map((row) => row.label)),
    rows.length > first.length && el('p', {class: 'note'}, `Passes and lines are of the first ${first.length} rows.`),
    el('div', {class: 'charts'},
      figure('Cost against error', ['rmse', 'rmse_lit', 'flip', 'flicker'].filter((error) => rows.some((row) => row[error] !== null)),
        (error) => costPlot(rows, error)),
      el('figure', {}, el('figcaption', {}, 'Pass times'), passPlot(first)),
      overTime('Time per frame', ['frame_ms', 'shadow_ms', 'cpu_ms', 'shadow_cpu_ms', 'lookups', 'ray_tests', 'reevaluated',
        'age_mean', 'motion_px']),
      overTime('Error over time', ['rmse', 'rmse_lit', 'flip', 'flicker', 'wrong_pixels', 'popping'])),
  ];
}
