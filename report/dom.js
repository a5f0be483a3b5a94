// Building elements. Strings only ever become text nodes, so no label is read as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

function digits(value, count = 3) {
  if (value === null || value === undefined) return '–';
  return Math.abs(value) >= 10 ** count ? value.toFixed(0) : value.toPrecision(count);
}

// Without autocomplete=off, Back would restore a control's value, and not what the page drew for it.
const control = (tag, attributes, ...children) => el(tag, {autocomplete: 'off', ...attributes}, children);

function choice(name, options, onchange) {
  return control('select', {'aria-label': name, onchange}, options.map(([value, text]) => el('option', {value}, text)));
}

// A column is [heading, row => what it sorts by, row => what it shows]. Rows with no value sort last.
function sortableTable(columns, rows) {
  const body = el('tbody');
  const show = (order) => body.replaceChildren(
    ...order.map((row) => el('tr', {}, columns.map(([, , cell]) => el('td', {}, cell(row))))));
  const headings = columns.map(([name, key], index) => el('th', {}, el('button', {onclick() {
    const sign = headings[index].getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    headings.forEach((heading) => heading.removeAttribute('aria-sort'));
    headings[index].setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    show([...rows].sort((first, second) => {
      const [a, b] = [key(first), key(second)];
      if (a === null || b === null) return (a === null) - (b === null);
      return sign * (typeof a === 'string' ? a.localeCompare(b, 'en', {numeric: true}) : a - b);
    }));
  }}, name)));
  show(rows);
  return el('div', {class: 'scroll'}, el('table', {}, el('thead', {}, el('tr', {}, headings)), body));
}

function softwareNotice(machines) {
  const software = [...new Set(machines.filter(({gl}) => gl.software).map(({gl}) => gl.renderer))];
  return software.length > 0 && el('p', {class: 'notice'}, `Drawn by a software renderer, ${software.join(' and ')}. `,
    'Its times and speed-ups are not those of a GPU. The errors do not depend on that.');
}
