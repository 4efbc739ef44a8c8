// Says how old the run and its data are by the reader's clock: a site whose nightly job has stopped cannot know.
(() => {
  const DAY = 86_400_000;
  const relative = new Intl.RelativeTimeFormat(document.documentElement.lang);

  function tell() {
    for (const time of document.querySelectorAll("time[datetime]:is(#fresh *, #stale *)")) {
      const days = Math.floor((Date.now() - Date.parse(time.dateTime)) / DAY);
      const old = days >= Number(time.dataset.oldAfter ?? Infinity);
      const [count, unit] = days < 730 ? [days, "day"] : [Math.floor(days / 365.25), "year"];
      time.textContent = days > 0 ? `(${relative.format(-count, unit)})` : "";
      time.closest("#stale")?.toggleAttribute("hidden", !old);
      if (time.closest("#fresh")) time.className = old ? "pill warning" : "";
    }
  }

  tell();
  setInterval(tell, DAY / 24); // for a page left open on a wall screen
})();
