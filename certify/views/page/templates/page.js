const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function startPlayer() {
  const [data, slider, play] = ["frames", "arrival", "play"].map((id) => document.getElementById(id));
  if (!data) return;
  const frames = JSON.parse(data.textContent);
  const last = frames.length - 1;
  const steps = all(".steps article");
  const gauges = all("[data-gauge]");
  const blocks = all("[data-arrival]");
  const cursor = document.getElementById("cursor");
  let timer = null;

  function show(wanted) {
    const index = Math.max(0, Math.min(last, wanted));
    const frame = frames[index];
    const readings = new Map();
    for (const earlier of frames.slice(0, index + 1)) {
      for (const [gauge, ...reading] of earlier.set) readings.set(gauge, reading);
    }
    for (const element of gauges) {
      const gauge = Number(element.dataset.gauge);
      const [share, text] = readings.get(gauge) ?? [0, "0"];
      element.style.setProperty("--share", share);
      element.classList.toggle("now", frame.now.includes(gauge));
      for (const reading of all(".reading", element)) reading.textContent = text;
    }
    for (const block of blocks) {
      block.classList.toggle("later", Number(block.dataset.arrival) > frame.arrival);
      block.classList.toggle("now", Number(block.dataset.arrival) === frame.arrival);
    }
    steps.forEach((step, place) => (step.hidden = place !== index));
    cursor.setAttribute("x", `${frame.cursor[0]}%`);
    all("circle", cursor).forEach((dot, k) => dot.setAttribute("cy", `${frame.cursor[k + 1]}%`));
    slider.value = index;
    slider.setAttribute("aria-valuetext", steps[index].querySelector("h3").textContent);
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  }

  function go(index) {
    pause();
    show(index);
  }

  slider.addEventListener("input", () => go(slider.valueAsNumber));
  document.getElementById("back").addEventListener("click", () => go(slider.valueAsNumber - 1));
  document.getElementById("next").addEventListener("click", () => go(slider.valueAsNumber + 1));
  play.addEventListener("click", () => {
    if (timer !== null) return pause();
    if (slider.valueAsNumber === last) show(0);
    play.textContent = "Pause";
    timer = setInterval(() => {
      show(slider.valueAsNumber + 1);
      if (slider.valueAsNumber === last) pause();
    }, Math.max(120, Math.min(1500, 15000 / last)));
  });
  addEventListener("beforeprint", () => go(last));
  show(1);
}

function startTable(part) {
  const body = part.querySelector("tbody");
  const rows = [...body.rows];
  const heads = all("th", part);
  const [search, status, count] = ["input", "select", ".count"].map((s) => part.querySelector(s));
  const folded = (text) => text.normalize().toLowerCase();

  function filter() {
    const sought = folded(search.value.trim());
    for (const row of rows) {
      const wanted = !status.value || row.classList.contains(status.value);
      row.hidden = !(wanted && folded(row.cells[2].textContent).includes(sought));
    }
    const shown = rows.filter((row) => !row.hidden).length;
    count.textContent = shown < rows.length ? `The filter leaves ${shown} of ${rows.length}.` : "";
  }

  function sort(column) {
    const down = heads[column].getAttribute("aria-sort") === "ascending";
    for (const head of heads) head.removeAttribute("aria-sort");
    heads[column].setAttribute("aria-sort", down ? "descending" : "ascending");
    const compare = (a, b) =>
      a.dataset.rank
        ? a.dataset.rank - b.dataset.rank
        : a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    const sign = down ? -1 : 1;
    body.append(...[...rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
  }

  search.addEventListener("input", filter);
  status.addEventListener("change", filter);
  heads.forEach((head, column) => head.addEventListener("click", () => sort(column)));
}

startPlayer();
startProver();
all(".slacks").forEach(startTable);
for (const controls of all(".controls")) controls.hidden = false;
