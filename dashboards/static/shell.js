// What every page does: the language switch, the current tab, the skip link and printing.
(() => {
  for (const link of document.querySelectorAll("a.language")) {
    const follow = () => (link.href = link.href.split("#")[0] + location.hash);
    follow();
    addEventListener("hashchange", follow);
    // A page that rewrites its address with replaceState fires no event.
    for (const event of ["pointerdown", "focus", "click"]) link.addEventListener(event, follow);
  }

  const current = document.querySelector("header nav [aria-current]");
  if (current) current.parentElement.scrollLeft = current.offsetLeft - innerWidth / 3;

  // A plain link to #main would drop the fragment that says what the page shows.
  document.querySelector(".skip")?.addEventListener("click", (event) => {
    event.preventDefault();
    document.querySelector("main").focus();
  });
})();

// Charts are drawn to the screen's width, and paper has another.
matchMedia("print").addEventListener("change", () => {
  for (const plot of document.querySelectorAll(".js-plotly-plot")) {
    if (plot.offsetWidth) Plotly.relayout(plot, { autosize: true });
  }
});
