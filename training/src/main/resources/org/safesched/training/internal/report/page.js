// Fills the page. Only one system's charts exist at a time, so a large report opens as fast.

const MOST_CHARTED = 40;
const MOST_CURVES = 8;
const data = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);
const charts = new Map();

function showText(texts) {
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
}

function makeTable([header, ...rows], decorate = () => {}) {
  const table = document.createElement("table");
  table.createTHead().insertRow().append(...header.map(text => element("th", text)));
  const body = table.createTBody();
  rows.forEach((cells, i) => {
    const row = body.appendChild(document.createElement("tr"));
    row.append(...cells.map(text => element("td", text)));
    for (const cell of row.cells) {
      if (cell.textContent.length > 26) cell.className = "prose";
    }
    decorate(row, i);
  });
  return table;
}

const showTable = (id, rows, decorate) => byId(id).replaceChildren(makeTable(rows, decorate));

function exhibitTable(exhibit) {
  const box = Object.assign(document.createElement("div"), {className: "table tall exhibit"});
  const table = makeTable(exhibit.rows, (row, r) => [...row.cells].forEach((cell, c) =>
    cell.className = exhibit.best.includes(`[${r + 1}, ${c}]`) ? "best" : ""));
  for (const row of table.rows) [...row.cells].slice(0, exhibit.keys).forEach(cell => cell.classList.add("key"));
  box.append(table);
  return box;
}

const note = text => Object.assign(element("p", text), {className: "note"});

function showExplanation({summary, story, tables, sides}) {
  byId("why").hidden = false;
  showText({reason: summary, story});
  byId("shares").append(...tables.flatMap(table => [exhibitTable(table), note(table.caption)]));
  showChart("disagreement", ganttChart, data.systems[0], sides);
}

// The tables and figures by factor. A figure is an image, in which no script can run.
function showExhibits() {
  const captioned = (content, caption) => {
    const section = document.createElement("section");
    section.append(...content, note(caption));
    byId("exhibits").append(section);
  };
  const showFigure = ({file, caption, svg}) => captioned([Object.assign(new Image(),
      {alt: caption, src: "data:image/svg+xml," + encodeURIComponent(svg)})], `${caption} (figures/${file})`);
  const belongs = (figure, exhibit) => figure.file.replace(/(-\d+)?(\.\d+)?\.svg$/, "") === exhibit.name;
  for (const exhibit of data.exhibits) {
    captioned([element("h2", exhibit.title), exhibitTable(exhibit)], exhibit.caption);
    data.figures.filter(figure => belongs(figure, exhibit)).forEach(showFigure);
  }
  data.figures.filter(figure => !data.exhibits.some(it => belongs(figure, it))).forEach(showFigure);
}

// Shows a long list a part at a time, so that every agent can be reached.
function paged(id, pager, all, size, draw) {
  const starts = Array.from({length: Math.max(1, Math.ceil(all.length / size))}, (_, i) => i * size);
  const show = () => draw(all.slice(starts[byId(id).selectedIndex]).slice(0, size));
  byId(pager).hidden = starts.length < 2;
  fillSelect(id, starts.map(at => `${at + 1} to ${Math.min(all.length, at + size)} of ${all.length}`), 0, show);
  show();
}

function showChart(id, build, system, entries) {
  charts.get(id)?.dispose();
  charts.delete(id);
  byId(id).closest("section").hidden = entries.length === 0;
  if (entries.length === 0) return;
  const {height, ...options} = build(system, entries);
  byId(id).style.height = height + "px";
  const chart = echarts.init(byId(id), null, {renderer: "svg"});
  chart.setOption({animation: false, ...options,
    toolbox: {right: 0, feature: {saveAsImage: {name: id, title: "SVG"}}}});
  charts.set(id, chart);
}

function fillSelect(id, names, chosen, onChange) {
  byId(id).replaceChildren(...names.map(name => element("option", name)));
  byId(id).selectedIndex = chosen;
  byId(id).onchange = onChange;
}

function showGantt(system) {
  const traced = system.entries.filter(entry => entry.schedule);
  const leader = traced.indexOf(system.entries[system.leader]);
  const draw = () => showChart("gantt", ganttChart, system,
      [...new Set(["upper", "lower"].map(id => traced[byId(id).selectedIndex]))]);
  const current = traced.findIndex(entry => entry.current);
  const other = current < 0 ? Math.floor(traced.length / 2) : current;
  fillSelect("upper", traced.map(marked), leader, draw);
  fillSelect("lower", traced.map(marked), other === leader ? 0 : other, draw);
  draw();
}

function showTasks(system) {
  const counted = system.entries.filter(entry => entry.tasks.length > 1);
  const draw = () => showTable("tasks", counted[byId("served").selectedIndex].tasks);
  byId("per-task").hidden = counted.length === 0;
  if (counted.length === 0) return;
  fillSelect("served", counted.map(marked),
      Math.max(0, counted.indexOf(system.entries[system.leader])), draw);
  draw();
}

function showSystem(index) {
  const system = data.systems[index];
  const {entries} = system;
  
  const learners = entries.filter(entry => entry.curve.length > 0);
  byId("system").selectedIndex = index;
  showText({
    "system-verdict": system.verdict, "system-schedulability": system.schedulability,
    "system-description": system.description, seed: system.seed,
    unit: system.unit, legend: system.legend,
    method: system.optimum
        ? `Gaps are to the ${system.optimum.method} over all safe schedulers.` : ""});
  showTable("ranking", system.table, (row, i) => {
    row.classList.add(entries[i].safety);
    row.classList.toggle("first", /^1\D*$/.test(row.firstChild.textContent));
  });
  showTable("settings", [["agent", "settings"], ...entries.map(entry =>
    [entry.name, Object.entries(entry.settings).map(pair => pair.join("=")).join(", ") || "none"])]);
  paged("shown", "pager", entries, MOST_CHARTED, charted => {
    showChart("cost", costChart, system, charted);
    showChart("speed", speedChart, system, charted);
    showChart("misses", missChart, system, charted);
    showChart("paired", pairedChart, system, charted.filter(entry => entry.behind));
  });
  paged("learners", "curve-pager", learners, MOST_CURVES, some => showChart("curves", curveChart, system, some));
  showTasks(system);
  showGantt(system);
}

document.title = data.name;
showText({name: data.name, verdict: data.verdict, description: data.description,
  origins: `${data.trials} trials. ${data.origins.join("; ")}.`});
byId("cautions").append(...data.cautions.map(text => element("li", text)));
showExhibits();
byId("machine").hidden = !data.total;
if (data.total) showTable("total", data.total);
byId("systems").hidden = data.systems.length < 2;
byId("details").hidden = data.systems.length === 0;
if (data.systems.length > 0) {
  showTable("overview", data.overview, (row, i) => row.onclick = () => showSystem(i));
  fillSelect("system", data.systems.map(system => system.name), 0,
      () => showSystem(byId("system").selectedIndex));
  showSystem(0);
  if (data.explanation) showExplanation(data.explanation); else byId("why").remove();
}
addEventListener("resize", () => charts.forEach(chart => chart.resize()));
document.body.dataset.ready = Math.round(performance.now());
