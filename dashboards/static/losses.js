// Shows the rankings of the measure that the address names, as in #by=cost.
(() => {
  const chooser = document.getElementById("measure");
  if (!chooser) return;
  const show = () => {
    const named = new URLSearchParams(location.hash.slice(1)).get("by");
    chooser.selectedIndex = Math.max(0, [...chooser.options].findIndex((option) => option.value === named));
    for (const view of document.querySelectorAll("[data-measure]")) view.hidden = view.dataset.measure !== chooser.value;
  };
  chooser.addEventListener("change", () => (location.hash = `by=${chooser.value}`));
  addEventListener("hashchange", show);
  show();
})();
