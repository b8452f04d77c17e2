// Options of the charts, for Apache ECharts. Names come from users: they go through functions and
// text nodes, never through HTML or ECharts' string templates.

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000", "#888"];
const COLOUR = {safe: "#0072b2", unproven: "#888", unshielded: "#e69f00", unsafe: "#c62812"};
const ROW = 26;

const brief = x => String(Number(x.toPrecision(4)));
const interval = ([mean, ci]) => brief(mean) + (ci === null ? "" : " ± " + Number(ci.toPrecision(2)));
const marked = entry => (entry.safety === "unsafe" ? "UNSAFE " : "") + entry.name;
// Names are never cut, so the charts make room for the longest.
const widest = entries => 7 * Math.max(...entries.map(entry => marked(entry).length));
const large = x => x >= 1e6 ? brief(x / 1e6) + "M" : x >= 1e3 ? brief(x / 1e3) + "k" : brief(x);

function duration(seconds, digits = 2) {
  if (seconds === 0) return "0";
  const [unit, size] = [["s", 1], ["ms", 1e-3], ["µs", 1e-6]].find(u => seconds >= u[1] * 0.999)
      ?? ["ns", 1e-9];
  return Number((seconds / size).toPrecision(digits)) + " " + unit;
}

function element(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

const tooltip = text => ({confine: true, formatter: item => element("div", text(item))});
const valueAxis = (name, more) =>
  ({type: "value", scale: true, name, nameLocation: "middle", nameGap: 30, ...more});
const costAxis = system => valueAxis(system.statistic + " " + system.unit, {nameGap: 50});
const nameAxis = (names, more) => ({
  type: "category", data: names, inverse: true, axisTick: {show: false}, axisLine: {onZero: false},
  axisLabel: {interval: 0}, ...more});
const frame = more => ({left: 12, right: 40, top: 34, bottom: 30, containLabel: true, ...more});

const slider = more => ({type: "slider", filterMode: "none", bottom: 12, height: 14,
  showDataShadow: false, brushSelect: false, showDetail: false, ...more});

// An upright line has its label above the plot. A level one has none: see optimumKey.
function guideLine(axis, value, text) {
  // Without a precision, ECharts draws the line at its value rounded to two decimals.
  return {symbol: "none", silent: true, precision: 15, lineStyle: {color: "#009e73", type: "dashed"},
    label: {show: axis === "xAxis", formatter: () => text, position: "start"},
    data: [{[axis]: value}]};
}

// Names the optimum's line from outside the plot, where the words can cover no point.
const optimumKey = ({optimum}, top) => optimum && {left: 96, top,
  text: `- - -  ${optimum.name} ${brief(optimum.value)}`,
  textStyle: {color: "#009e73", fontSize: 12, fontWeight: "normal"}};

// An invisible point keeps the line within the axes.
function optimumSeries(system, axis, other) {
  if (!system.optimum) return [];
  const {name, value} = system.optimum;
  return [{type: "scatter", symbolSize: 0, silent: true,
    data: [axis === "xAxis" ? [value, other] : [other, value]],
    markLine: guideLine(axis, value, name + " " + brief(value))}];
}

function intervalChart(entries, key, axisName, more) {
  const drawn = entries.map((entry, row) => {
    const [mean, ci] = entry[key];
    return [row, mean, mean - (ci ?? 0), mean + (ci ?? 0)];
  });
  const renderItem = (item, api) => {
    const [row, ...values] = drawn[item.dataIndex];
    const [[cx, cy], [x1], [x2]] = values.map(value => api.coord([value, row]));
    const colour = COLOUR[entries[row].safety];
    return {type: "group", children: [
      {type: "line", shape: {x1, y1: cy, x2, y2: cy}, style: {stroke: colour, lineWidth: 2}},
      {type: "circle", shape: {cx, cy, r: 4}, style: {fill: colour}}]};
  };
  return {
    height: 116 + ROW * entries.length, grid: frame({bottom: 56}), xAxis: valueAxis(axisName),
    dataZoom: [slider({})],
    yAxis: nameAxis(entries.map(marked), {splitLine: {show: true, lineStyle: {color: "#f0f2f5"}}}),
    tooltip: tooltip(({dataIndex: i}) => marked(entries[i]) + ": " + interval(entries[i][key])),
    series: [{type: "custom", data: drawn, encode: {y: 0, x: [1, 2, 3]}, renderItem, clip: true},
      ...more]};
}

const costChart = (system, entries) => intervalChart(entries, "adjusted",
    `${system.statistic} ${system.unit}`, optimumSeries(system, "xAxis", 0));

function pairedChart(system, entries) {
  const leader = system.entries[system.leader].name;
  return intervalChart(entries, "behind", `cost ${system.unit} above that of ${leader}`,
      [{type: "scatter", symbolSize: 0, silent: true, data: [[0, 0]],
        markLine: guideLine("xAxis", 0, leader)}]);
}

function curveChart(system, entries) {
  const series = entries.flatMap((entry, i) => {
    const color = PALETTE[i % PALETTE.length];
    const edge = sign => entry.curve.map(([x, y, ci]) => [x, Math.max(0, y + sign * (ci ?? 0))]);
    const outline = [...edge(1), ...edge(-1).reverse()];
    const name = marked(entry);
    return [
      {type: "line", name, color, data: entry.curve, symbolSize: 4,
        lineStyle: {type: i < PALETTE.length ? "solid" : "dashed"}},
      {type: "custom", name, color, clip: true, silent: true, data: [entry.curve[0]],
        renderItem: (item, api) => ({type: "polygon", style: {fill: color, opacity: 0.14},
          shape: {points: outline.map(point => api.coord(point))}})}];
  });
  const trained = ticks => system.tick ? duration(ticks * system.tick, 4) : large(ticks);
  const legend = 22 * Math.ceil(entries.length / Math.max(1, Math.floor(900 / (widest(entries) + 40))));
  return {
    height: 420 + legend, grid: frame({left: 52, top: 34 + legend}), title: optimumKey(system, 6 + legend),
    legend: {left: 60, right: 40},
    xAxis: valueAxis(system.tick ? "simulated time of training" : "ticks of training",
        {min: 0, axisLabel: {formatter: trained}}),
    yAxis: costAxis(system),
    tooltip: tooltip(({seriesName, data}) =>
      `${seriesName} after ${trained(data[0])}${system.tick ? "" : " ticks"}: ${interval(data.slice(1))}`),
    series: [...series, ...optimumSeries(system, "yAxis", 0)]};
}

function speedChart(system, entries) {
  const seconds = entry => Math.max(1e-9, entry.seconds);
  const height = Math.max(420, 100 + 16 * entries.length);
  const column = Math.min(600, widest(entries));
  // Good agents crowd together, so the names stand in a column, in the order of cost.
  const dearestFirst = [...entries].sort((a, b) => b.adjusted[0] - a.adjusted[0]);
  const slot = entry => 40 + (height - 100) * (dearestFirst.indexOf(entry) + 0.5) / entries.length;
  return {
    height, grid: frame({left: 52, right: column + 30}), yAxis: costAxis(system),
    title: optimumKey(system, 6),
    xAxis: valueAxis("time per decision", {type: "log", axisLabel: {formatter: x => duration(x)}}),
    tooltip: tooltip(({dataIndex: i}) =>
      `${marked(entries[i])}: ${interval(entries[i].adjusted)}, ${duration(seconds(entries[i]))}`),
    series: [{
      type: "scatter", symbolSize: 10,
      labelLayout: ({dataIndex}) =>
        ({x: byId("speed").clientWidth - column, y: slot(entries[dataIndex]), align: "left", verticalAlign: "middle"}),
      labelLine: {show: true, lineStyle: {color: "#d3d9df"}},
      label: {show: true, position: "right",
        formatter: item => marked(entries[item.dataIndex])},
      data: entries.map(entry => ({value: [seconds(entry), entry.adjusted[0]],
        symbol: entry.safety === "unsafe" ? "diamond" : "circle",
        itemStyle: {color: COLOUR[entry.safety]}}))},
      ...optimumSeries(system, "yAxis", seconds(entries[0]))]};
}

function missChart(system, entries) {
  const cells = entries.flatMap((entry, y) => entry.misses.map((rate, x) => [x, y, rate]));
  const isHard = ([x, , rate]) => system.tasks[x].hard && rate > 0;
  const most = cells.reduce((max, cell) => Math.max(max, cell[2]), 1e-9);
  const crowded = system.tasks.length > 8;
  const layer = (data, color) => ({type: "heatmap", data, progressive: 0,
    itemStyle: {borderColor: "#fff", borderWidth: 1},
    label: {show: system.tasks.length <= 20, color,
      formatter: item => Number(item.data[2].toPrecision(item.data[2] < 1 ? 1 : 3)) + "%"}});
  return {
    height: (crowded ? 150 : 90) + ROW * entries.length, grid: frame({bottom: 8}),
    yAxis: nameAxis(entries.map(marked)),
    xAxis: {type: "category", position: "top", data: system.tasks.map(task => task.name),
      axisTick: {show: false}, axisLabel: {width: 100, overflow: "truncate",
        interval: system.tasks.length <= 50 ? 0 : "auto", rotate: crowded ? 60 : 0}},
    visualMap: [[["#f5f9fc", "#6fb3dd"], 0], [[COLOUR.unsafe, COLOUR.unsafe], 1]].map(
        ([color, seriesIndex]) => ({show: false, min: 0, max: most, seriesIndex, inRange: {color}})),
    tooltip: tooltip(({data: [x, y, rate]}) =>
      `${marked(entries[y])}, ${system.tasks[x].name}: ${brief(rate)}% of its jobs miss`),
    series: [layer(cells.filter(cell => !isHard(cell)), "#1c2530"), layer(cells.filter(isHard), "#fff")]};
}
