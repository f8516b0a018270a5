// Keeps the picture, the slider and the table at one step.
const element = (id) => document.getElementById(id);
const picture = JSON.parse(element('data').textContent);
const [slider, zoom, table] = ['slider', 'zoom', 'table'].map(element);
const rows = picture.table.rows.map((text, step) => {
  const row = add(element('rows'), 'div', {}, text);
  row.addEventListener('click', () => show(step));
  return row;
});

function show(wanted) {
  slider.value = wanted;  // which keeps it in range
  const step = slider.valueAsNumber;
  drawPicture(element('picture'), picture, step, zoom.checked);
  if (rows.length === 0) return;
  table.querySelector('[aria-current]')?.removeAttribute('aria-current');
  rows[step].setAttribute('aria-current', 'step');
  const [row, frame] = [rows[step], table].map((node) => node.getBoundingClientRect());
  table.scrollTop += row.top - (frame.top + frame.height / 2);
}

const move = (by) => () => show(slider.valueAsNumber + by);
// A presenter's remote control sends PageUp and PageDown.
const keys = new Map([
  ...['ArrowRight', 'ArrowDown', 'PageDown'].map((key) => [key, move(1)]),
  ...['ArrowLeft', 'ArrowUp', 'PageUp'].map((key) => [key, move(-1)]),
  ...['z', 'Z'].map((key) => [key, () => zoom.click()]),
  ['Home', () => show(0)],
  ['End', () => show(rows.length - 1)],
]);

document.addEventListener('keydown', (event) => {
  if (!keys.has(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();  // or a slider that has the focus would move again
  keys.get(event.key)();
});
slider.addEventListener('input', move(0));
zoom.addEventListener('change', move(0));
element('back').addEventListener('click', move(-1));
element('forward').addEventListener('click', move(1));

document.title = picture.heading;
element('picture').setAttribute('aria-label', picture.heading);
element('header').textContent = picture.table.header;
element('controls').hidden = table.hidden = rows.length === 0;
element('zoom-label').hidden = picture.panels.every((panel) => panel.closeUps.length === 0);
// A run that leaves the picture is followed from the start.
zoom.checked = picture.panels.some(({whole, closeUps}) => {
  const width = ({x: {range: [low, high]}}) => high - low;
  return closeUps.some((close) => width(close) > 2 * width(whole));
});
slider.max = Math.max(rows.length - 1, 0);
show(0);
