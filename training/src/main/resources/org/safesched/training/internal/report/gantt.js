// One panel per agent, a row per task, on a shared time axis.

const SHOWN_TICKS = 80;

// A mark is [row, from, to]. Each kind draws it between two points of the row's middle line.
const MARKS = {
  "shield forbids a choice": {color: "#f6e3b4", icon: "rect", z: 1,
    draw: (x1, x2, y, row, panel) =>
      ({type: "rect", shape: {x: x1, y: panel.y, width: x2 - x1, height: panel.height}})},
  "hard job runs": {color: "#33404d", icon: "rect", z: 2, draw: bar},
  "soft job runs": {color: "#56b4e9", icon: "rect", z: 2, draw: bar},
  "arrival": {color: "#009e73", icon: "triangle", z: 3, draw: (x, _, y, row) => ({type: "polygon",
    shape: {points: [[x, y + row * 0.1], [x - 4, y + row * 0.45], [x + 4, y + row * 0.45]]}})},
  "deadline": {color: "#56616d", icon: "path://M0 0H8L4 8Z", z: 3, draw: (x, _, y, row) => ({type: "polygon",
    shape: {points: [[x, y - row * 0.1], [x - 4, y - row * 0.45], [x + 4, y - row * 0.45]]}})},
  "miss": {color: COLOUR.unsafe, icon: "circle", z: 4,
    draw: (cx, _, cy, row) => ({type: "circle", shape: {cx, cy, r: Math.min(5, row / 3)}})},
  "shield replaces the choice": {color: "#d55e00", icon: "rect", z: 4,
    draw: (x1, x2, y, row, panel) =>
      ({type: "rect", shape: {x: x1, y: panel.y, width: x2 - x1, height: 5}})},
};

function bar(x1, x2, y, row) {
  return {type: "rect", shape: {x: x1, y: y - row * 0.25, width: x2 - x1 - 0.5, height: row * 0.5}};
}

function marksOf(tasks, {start, ran, restricted, replaced, arrivals, misses}) {
  const span = (row, tick) => [row, start + tick, start + tick + 1];
  const points = (perTask, shift) => perTask.flatMap((times, row) => times
      .map(time => time + shift(row)).filter(time => time <= ran.length)
      .map(time => [row, start + time, start + time]));
  const runs = hard => ran.map((row, tick) => span(row, tick)).filter(([row]) => tasks[row]?.hard === hard);
  return {
    "shield forbids a choice": restricted.map(tick => span(0, tick)),
    "hard job runs": runs(true),
    "soft job runs": runs(false),
    "arrival": points(arrivals, () => 0),
    "deadline": points(arrivals, row => tasks[row].deadline),
    "miss": points(misses, () => 0),
    "shield replaces the choice": replaced.map(tick => span(0, tick)),
  };
}

function ganttChart(system, entries) {
  const {tasks} = system;
  const row = tasks.length > 24 ? 14 : ROW;
  const panel = row * tasks.length + 64;
  const start = entries[0].timeline.start;
  const end = start + Math.max(1, ...entries.map(entry => entry.timeline.ran.length));
  const series = entries.flatMap((entry, i) =>
    Object.entries(marksOf(tasks, entry.timeline)).map(([name, data]) => {
      const {color, z, draw} = MARKS[name];
      const renderItem = (item, api) => {
        const [[x1, y], [x2]] = [1, 2].map(k => api.coord([api.value(k), api.value(0)]));
        return {...draw(x1, x2, y, row, item.coordSys), style: {fill: color}};
      };
      return {type: "custom", name, color, z, data, renderItem, clip: true, progressive: 0,
        encode: {y: 0, x: [1, 2]}, xAxisIndex: i, yAxisIndex: i};
    }));
  return {
    height: 90 + panel * entries.length, series,
    legend: {right: 40, itemWidth: 12, itemHeight: 10,
      data: Object.entries(MARKS).map(([name, {icon}]) => ({name, icon}))},
    title: entries.map((entry, i) =>
      ({text: marked(entry), left: 110, top: 36 + i * panel, textStyle: {fontSize: 14}})),
    grid: entries.map((_, i) => ({left: 114, right: 24, top: 62 + i * panel, height: row * tasks.length})),
    xAxis: entries.map((_, i) => ({type: "value", gridIndex: i, min: start, max: end, minInterval: 1,
      splitNumber: 10, axisLabel: {showMaxLabel: false, formatter: tick => String(Math.round(tick))}})),
    yAxis: entries.map((_, i) => nameAxis(tasks.map(task => task.name), {gridIndex: i,
      splitLine: {show: true}, axisLabel: {interval: 0, width: 100, overflow: "truncate"}})),
    dataZoom: [slider({xAxisIndex: entries.map((_, i) => i), startValue: start,
      endValue: Math.min(end, start + SHOWN_TICKS)})],
    tooltip: tooltip(({seriesName, data}) =>
      `tick ${data[1]}: ${seriesName}` + (seriesName.startsWith("shield") ? "" : ", " + tasks[data[0]].name))};
}
