// The reader's own duals. This only evaluates the linear inequalities that the page was given.
function startProver() {
  const bench = document.getElementById("bench");
  if (!bench) return;
  const data = JSON.parse(document.getElementById("inequalities").textContent);
  const [proved, wanted, save] = ["proved", "wanted", "save"].map((id) => document.getElementById(id));
  const [inputs, rows] = [all("input", bench), all(".tried li", bench)];
  const read = Fraction.read;
  const values = () => inputs.map((input) => read(input.value));
  const sum = ([constant, terms], at) =>
    terms.reduce((total, [k, coefficient]) => total.plus(read(coefficient).times(at[k])), read(constant));
  const loses = (amount) => `The bound loses ${amount.brief} here.`;

  // Each of these two shows one line, and returns what it breaks, if anything.
  function showVariable(input, k, value) {
    const room = read(data.room[k]);
    const negative = value !== null && value.sign < 0 && !data.free[k];
    let remark = room.sign ? "★ must be 0" : "";
    if (value === null) remark = "✗ not a number";
    else if (negative) remark = "✗ must not be negative";
    else if (room.sign) remark += value.sign ? `. ${loses(room.times(value))}` : " ✓";
    if (value !== null && !value.isShort) remark = `= ${value.brief} ${remark}`;
    input.nextElementSibling.textContent = remark;
    input.setAttribute("aria-invalid", value === null || negative);
    return negative && { by: value.size, formula: input.labels[0] };
  }

  function showConstraint(row, { left, relation, right, used }, at) {
    const sides = [sum(left, at), sum(right, at)];
    const difference = sides[0].minus(sides[1]);
    const broken = difference.sign !== 0 && relation !== (difference.sign < 0 ? "<=" : ">=");
    const state = broken ? "violated" : difference.sign ? "slack" : "tight";
    const by = difference.size;
    const [numbers, status, lost] = [".sides", ".status", ".lost"].map((s) => row.querySelector(s));
    const joined = (form) => sides.map((side) => side[form]).join(` ${"<=>"[difference.sign + 1]} `);
    numbers.textContent = joined("brief");
    numbers.title = joined("plain");
    status.className = `status ${state}`;
    status.textContent = broken ? `✗ breaks by ${by.full}` : by.sign ? `○ room ${by.brief}` : "● tight";
    if (lost) lost.textContent = broken ? "" : by.sign ? loses(by.times(read(used))) : "✓";
    row.classList.toggle("violated", broken);
    return broken && { by, formula: row.querySelector(".formula") };
  }

  function conclude(state, verdict, ...detail) {
    proved.dataset.state = state;
    proved.firstElementChild.textContent = verdict;
    proved.lastElementChild.replaceChildren(...detail);
  }

  function showBroken(broken, objective) {
    const worst = broken.reduce((a, b) => (b.by.minus(a.by).sign > 0 ? b : a));
    const formula = Object.assign(document.createElement("span"), { className: "math" });
    formula.append(...worst.formula.cloneNode(true).childNodes);
    const count = broken.length > 1 ? `${broken.length} constraints break` : "1 constraint breaks";
    const verdict = `✗ ${count}, so the objective ${objective.brief} proves nothing.`;
    const which = broken.length > 1 ? "The worst is " : "It is ";
    conclude("broken", verdict, which, formula, `, by ${worst.by.full}.`);
  }

  function showBound(bound) {
    const [lp, online] = [read(data.lp), data.online && read(data.online)];
    const gap = lp.minus(bound).size;
    let detail = gap.sign ? `That is ${gap.brief} from the LP's ${lp.brief}.` : "That is the LP's value: no dual proves more.";
    if (online && online.sign > 0 && bound.sign > 0) {
      const ratio = data.maximise ? online.over(bound) : bound.over(online);
      detail += ` It proves the ratio ${ratio.brief} for this run.`;
    }
    if (!bound.isShort || !gap.isShort) detail += ` Exactly, the bound is ${bound.exact} and the distance ${gap.exact}.`;
    const claim = data.maximise ? "costs less" : "is worth more";
    conclude("feasible", `✓ Proved: no solution ${claim} than ${bound.brief}.`, detail);
  }

  function update() {
    const at = values();
    const negative = inputs.map((input, k) => showVariable(input, k, at[k]));
    save.disabled = at.includes(null);
    if (save.disabled) {
      const name = inputs[at.indexOf(null)].getAttribute("aria-label");
      return conclude("unread", `? ${name} is not a number.`, "Write it like 3, -0.25 or 2/3.");
    }
    const missed = rows.map((row, i) => showConstraint(row, data.constraints[i], at));
    for (const row of rows) row.hidden = Boolean(wanted.value) && !row.classList.contains(wanted.value);
    const [broken, objective] = [[...negative, ...missed].filter(Boolean), sum(data.objective, at)];
    if (broken.length) showBroken(broken, objective);
    else showBound(objective);
  }

  function preset(name) {
    inputs.forEach((input, k) => (input.value = read(data.presets[name]?.[k] ?? "0").plain));
    update();
  }

  function download() {
    const at = values();
    const pieces = JSON.parse(bench.dataset.file);
    const text = pieces.map((piece) => (typeof piece === "string" ? piece : `"${at[piece].ratio}"`));
    const href = URL.createObjectURL(new Blob(text, { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download: "my-duals.json" }).click();
  }

  bench.addEventListener("input", update);
  save.addEventListener("click", download);
  for (const button of all("[data-preset]", bench)) {
    button.addEventListener("click", () => preset(button.dataset.preset));
  }
  preset("run");
  bench.hidden = false;
}
