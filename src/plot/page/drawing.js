// Renders a picture as SVG. What it shows and where comes from nadir, as for gnuplot.
// Users' text only ever becomes the text of a node, and never markup.
'use strict';

const pageWidth = 1200;
const pageHeight = 675;
const fontSize = 16;
const markRadius = 4.5;
const lineScale = 1.4;  // a projector loses thin lines
const dashes = ['none', '8 6', '2 5', '10 5 2 5', '10 4 2 4 2 4'];

function add(parent, tag, attributes = {}, text = '') {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

const pair = ([x, y]) => `${x.toFixed(2)},${y.toFixed(2)}`;
const polygon = (corners) => `M${corners.map(pair).join('L')}Z`;

// Each mark is a function from a centre and a radius to a path.
const regular = (sides, turn, reach) => ([x, y], r) =>
  polygon(Array.from({length: sides}, (_, i) => {
    const angle = 2 * Math.PI * (i / sides + turn);
    return [x + reach * r * Math.sin(angle), y - reach * r * Math.cos(angle)];
  }));
const plus = (at, r) => `M${pair(at)}m${-r},0h${2 * r}m${-r},${-r}v${2 * r}`;
const cross = (at, r) => `M${pair(at)}m${-r},${-r}l${2 * r},${2 * r}m0,${-2 * r}l${-2 * r},${2 * r}`;
const circle = (at, r) => `M${pair(at)}m${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
const openAndFilled = (shape) => [{shape, isFilled: false}, {shape, isFilled: true}];
// In the order of `Mark`.
const marks = [
  null,
  {shape: plus},
  {shape: cross},
  {shape: (at, r) => plus(at, r) + cross(at, r)},
  ...[regular(4, 1 / 8, 1.4), circle, regular(3, 0, 1.2), regular(3, 1 / 2, 1.2), regular(4, 0, 1.2)]
      .flatMap(openAndFilled),
];

// The place of a panel on the page, and the map to it from the ranges that are in view.
class Viewport {
  constructor(panel, view) {
    [this.left, this.right] = panel.across.map((part) => part * pageWidth);
    [this.bottom, this.top] = panel.up.map((part) => (1 - part) * pageHeight);
    this.x = Viewport.scale(panel.x, view.x.range, this.left, this.right);
    this.y = Viewport.scale(panel.y, view.y.range, this.bottom, this.top);
  }

  static scale(axis, [low, high], from, to) {
    const even = axis.isLogarithmic ? Math.log : (value) => value;
    return (value) => from + (to - from) * ((even(value) - even(low)) / (even(high) - even(low)));
  }

  place(point) {
    const at = point && [this.x(point[0]), this.y(point[1])];
    return at?.every(Number.isFinite) ? at : null;
  }

  holds([x, y]) {
    return x > this.left - 1 && x < this.right + 1 && y > this.top - 1 && y < this.bottom + 1;
  }

  nearest([x, y]) {
    return [Math.min(Math.max(x, this.left), this.right), Math.min(Math.max(y, this.top), this.bottom)];
  }

  // The part of a segment that is in view, after Liang and Barsky (1984). A browser's own clipping
  // is in single precision, which a close-up exceeds.
  clip(a, b) {
    let [enter, leave] = [0, 1];
    for (const [i, low, high] of [[0, this.left, this.right], [1, this.top, this.bottom]]) {
      const crossings = [(low - 0.5 - a[i]) / (b[i] - a[i]), (high + 0.5 - a[i]) / (b[i] - a[i])];
      enter = Math.max(enter, Math.min(...crossings));
      leave = Math.min(leave, Math.max(...crossings));
    }
    const along = (t) => a.map((from, i) => from + t * (b[i] - from));
    return enter <= leave ? [along(enter), along(leave)] : null;
  }
}

function unbrokenRuns(places) {
  const runs = [[]];
  for (const place of places) place ? runs.at(-1).push(place) : runs.push([]);
  return runs.filter((run) => run.length > 0);
}

function drawLine(group, pen, places, port) {
  let path = '';
  for (const run of unbrokenRuns(places)) {
    let end = null;
    for (let i = 1; i < run.length; ++i) {
      const part = port.clip(run[i - 1], run[i])?.map(pair);
      if (part) path += `${part[0] === end ? '' : `M${part[0]}`}L${part[1]}`;
      end = part?.[1];
    }
  }
  add(group, 'path', {'class': 'line', 'd': path, 'fill': 'none', 'stroke': pen.colour,
    'stroke-width': pen.width * lineScale, 'stroke-dasharray': dashes[pen.dash], 'stroke-linejoin': 'round'});
}

function drawMarks(group, pen, places, role = 'marks') {
  const {shape, isFilled} = marks[pen.mark];
  // Thousands of marks on one spot would take a second to fill.
  const apart = new Map(places.map((at) => [at.map((pixels) => Math.round(pixels / 2)).join(), at]));
  const path = [...apart.values()].map((at) => shape(at, pen.size * markRadius)).join('');
  add(group, 'path', {'class': role, 'd': path,
    'fill': isFilled ? pen.colour : 'none', 'stroke': pen.colour, 'stroke-width': isFilled ? 0.5 : 2});
}

function drawArea(group, pen, outlines) {
  // A border hides the seams between polygons, and keeps a thin one in sight.
  add(group, 'path', {'class': 'area', 'd': outlines.map(polygon).join(''), 'fill': pen.colour,
    'stroke': pen.colour, 'opacity': pen.opacity});
}

function drawLayer(group, layer, port, step) {
  const {pen, points, steps, timing} = layer;
  const isShown = (_, i) =>
    timing === 'always' || steps[i] === step || (timing === 'from' && steps[i] < step);
  const shown = points.filter(isShown);
  const places = shown.map((point) => port.place(point));
  const isInView = (place) => place && port.holds(place);
  if (pen.kind === 'area') {
    const outlines = unbrokenRuns(places).map((run) => run.map((place) => port.nearest(place)));
    drawArea(group, pen, outlines);
  } else if (pen.kind !== 'path') {
    const isLevel = pen.kind === 'level';
    places.forEach((place, i) => {
      if (!isInView(place)) return;
      add(group, 'text', {'class': 'halo', 'x': place[0], 'y': place[1] - (isLevel ? 0 : 20),
        'fill': pen.colour, 'text-anchor': 'middle', 'font-size': isLevel ? 12 : fontSize},
      Number(shown[i][2].toPrecision(10)));
    });
  } else {
    if (pen.width > 0) drawLine(group, pen, places, port);
    if (!marks[pen.mark]) return;
    drawMarks(group, pen, places.filter((place, i) => i % pen.markEvery === 0 && isInView(place)));
    if (timing !== 'from') return;
    const newest = points.filter((_, i) => steps[i] === step).map((point) => port.place(point));
    drawMarks(group, {...pen, size: pen.size + 0.7}, newest.filter(isInView), 'newest');
  }
}

function addTick(group, {text, power}, x, y, anchor) {
  const node = add(group, 'text', {'class': 'tick', x, y, 'text-anchor': anchor}, text);
  if (power !== null) add(node, 'tspan', {'dy': -7, 'font-size': 12}, power);
}

function drawAxes(group, panel, view, port) {
  const {left, right, top, bottom} = port;
  for (const tick of view.x.ticks) {
    const x = port.x(tick.at);
    add(group, 'path', {class: 'grid', d: `M${x},${top}V${bottom + 5}`});
    if (panel.x.hasNumbers) addTick(group, tick, x, bottom + 18, 'middle');
  }
  const numbers = add(group, 'g');
  for (const tick of view.y.ticks) {
    const y = port.y(tick.at);
    add(group, 'path', {class: 'grid', d: `M${left - 5},${y}H${right}`});
    if (panel.y.hasNumbers) addTick(numbers, tick, left - 9, y, 'end');
  }
  add(group, 'path', {class: 'axis', d: `M${left},${top}V${bottom}H${right}`});
  add(group, 'text', {'x': (left + right) / 2, 'y': bottom + 44, 'text-anchor': 'middle'}, panel.x.label);
  const beside = [left - numbers.getBBox().width - 28, (top + bottom) / 2];
  add(group, 'text', {'transform': `translate(${pair(beside)})rotate(-90)`, 'text-anchor': 'middle'},
      panel.y.label);
}

function drawKey(group, {key, layers}) {
  layers.filter((layer) => layer.title).forEach(({pen, title}, i) => {
    const x = (key.left + Math.floor(i / key.rows) * key.columnWidth) * pageWidth;
    const y = (1 - key.top + (i % key.rows + 0.5) * key.rowHeight) * pageHeight;
    const entry = add(group, 'g', {class: 'key', transform: `translate(${x},${y})scale(${key.textScale})`});
    if (pen.kind === 'area') drawArea(entry, pen, [[[6, -7], [36, -7], [36, 7], [6, 7]]]);
    if (pen.width > 0) drawLine(entry, pen, [[6, 0], [36, 0]], {clip: (a, b) => [a, b]});
    if (marks[pen.mark]) drawMarks(entry, pen, [[21, 0]]);
    add(entry, 'text', {x: 43}, title);
  });
}

function drawPicture(svg, picture, step, isZoomed) {
  svg.replaceChildren();
  add(svg, 'text', {'x': pageWidth / 2, 'y': 27, 'text-anchor': 'middle',
    'font-size': fontSize * picture.headingScale}, picture.heading);
  for (const panel of picture.panels) {
    const view = (isZoomed && panel.closeUps.findLast((close) => close.step <= step)) || panel.whole;
    const port = new Viewport(panel, view);
    const group = add(svg, 'g', {class: 'panel'});
    drawAxes(group, panel, view, port);
    for (const layer of panel.layers)
      drawLayer(add(group, 'g', {'data-title': layer.title}), layer, port, step);
    drawKey(group, panel);
  }
}
