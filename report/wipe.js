// Two pictures, one wiped over the other, which zoom and pan together.

function wipe(pictures) {
  const options = pictures.map((picture, i) => [i, picture.label]);
  const picks = ['left', 'right'].map((side) => choice(side, options, update));
  picks[1].value = pictures.length - 1;
  const kind = choice('picture', [['image', 'shaded'], ...(pictures[0].map ? [['map', 'error map']] : [])], update);
  const position = control('input', {type: 'range', class: 'position', 'aria-label': 'wipe', step: 0.1, value: 50, oninput: update});
  const zoom = control('input', {type: 'range', 'aria-label': 'zoom', min: 1, max: 16, step: 0.5, value: 1, oninput: update});
  const images = ['left', 'right'].map((side) => el('img', {alt: `the ${side} picture`}));
  const left = el('div', {class: 'left'}, images[0]);
  const bar = el('div', {class: 'bar'});
  const centre = [0.5, 0.5];  // Of the view, as shares of the picture.
  const frame = el('div', {
    class: 'wipe',
    onpointerdown: (event) => frame.setPointerCapture(event.pointerId),
    onpointermove(event) {
      if (!event.buttons) return;
      if (zoom.value === '1') position.value = 100 * event.offsetX / frame.clientWidth;
      centre[0] -= event.movementX / frame.clientWidth / zoom.value;
      centre[1] -= event.movementY / frame.clientHeight / zoom.value;
      update();
    },
  }, images[1], left, bar);

  function update() {
    const half = 0.5 / zoom.value;
    centre.forEach((share, axis) => { centre[axis] = Math.min(Math.max(share, half), 1 - half); });
    images.forEach((image, side) => {
      const picture = pictures[picks[side].value];
      const source = picture[kind.value] ?? picture.image;
      if (image.getAttribute('src') !== source) image.src = source;
      image.style.transform = `scale(${zoom.value}) translate(${centre.map((share) => `${100 * (half - share)}%`)})`;
    });
    left.style.clipPath = `inset(0 ${100 - position.value}% 0 0)`;
    bar.style.left = `${position.value}%`;
  }

  update();
  return [el('h3', {}, 'Pictures'),
    el('div', {class: 'controls'}, el('label', {}, 'Left ', picks[0]), el('label', {}, 'Right ', picks[1]),
      el('label', {}, 'Show ', kind), el('label', {}, 'Zoom ', zoom)),
    frame, position,
    el('p', {class: 'note'}, 'Drag to wipe, or when zoomed, to pan. Error maps run from 0 (black) to 0.5 (yellow); ',
      'the reference shows visibility itself.')];
}
