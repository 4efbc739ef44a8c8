// Filters the actions and their jobs by the address's fragment, and marks the action that it names.
(() => {
  const selects = [...document.querySelectorAll("#filters select")];
  const marked = [...document.querySelectorAll("[data-marks]")].map((node) => [node, JSON.parse(node.dataset.marks)]);
  const hide = (selector, hidden) => document.querySelector(selector)?.toggleAttribute("hidden", hidden);
  const count = (selector) => document.querySelectorAll(`${selector}:not([hidden])`).length;

  function filter() {
    const chosen = selects.filter((select) => select.value);
    for (const [node, marks] of marked) node.hidden = !chosen.every(({ name, value }) => marks[name].includes(value));
    const shown = count(".action");
    document.querySelector("#shown")?.replaceChildren(shown.toLocaleString(document.documentElement.lang));
    hide("#no-match", shown > 0);
    const jobs = count("#plan tbody tr");
    hide("#plan .scroll", jobs === 0);
    hide("#no-jobs", jobs > 0);
    return chosen.map(({ name, value }) => [name, value]);
  }

  function follow() {
    const asked = new URLSearchParams(location.hash.slice(1));
    for (const select of selects) {
      const value = asked.get(select.name) ?? "";
      // A link may name a site that has no action today: that shows none, not all.
      if (![...select.options].some((option) => option.value === value)) select.add(new Option(value, value));
      if (value) select.parentElement.hidden = false;
      select.value = value;
    }
    filter();
    const entries = [...document.querySelectorAll("[data-id]")];
    const named = entries.find((entry) => entry.dataset.id === asked.get("id"));
    for (const entry of entries) entry.classList.toggle("chosen", entry === named);
    hide("#gone", !asked.has("id") || Boolean(named));
    named?.focus({ preventScroll: true });
    named?.scrollIntoView({ block: "center" });
  }

  for (const select of selects) {
    select.addEventListener("change", () => history.replaceState(null, "", `#${new URLSearchParams(filter())}`));
  }
  // Following the link would drop the filters.
  document.querySelector("#to-plan")?.addEventListener("click", (event) => {
    event.preventDefault();
    document.querySelector("#plan .scroll").focus({ preventScroll: true });
    document.querySelector("#plan").scrollIntoView();
  });
  addEventListener("hashchange", follow);
  follow();
})();
