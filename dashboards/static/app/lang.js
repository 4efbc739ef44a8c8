// Words, numbers and dates, as dashboards/language.py gives them. Everything returned is plain text.
// Write templates as double-quoted literals, so that the catalogue test finds them.
const N_ = (template) => template;

const lang = (() => {
  const code = document.documentElement.lang;
  const words = data.loaded(`words-${code}`);
  const translations = new Map(words.translations);
  const plurals = new Intl.PluralRules(code);
  const formats = new Map();
  const clock = new Intl.DateTimeFormat("en-GB", {
    timeZone: words.timezone, hourCycle: "h23",
    year: "numeric", month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit",
  });

  function digits(value, options) {
    const key = JSON.stringify(options);
    if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", { roundingMode: "halfEven", ...options }));
    return formats.get(key).format(value).replace(/[.,]/g, (mark) => (mark === "." ? words.decimalMark : words.groupMark));
  }

  const fixed = (value, most, least = 0, useGrouping = true) =>
    digits(value, { maximumFractionDigits: Math.min(most, 20), minimumFractionDigits: least, useGrouping });

  // Python's format specifications for numbers, such as ",.0f", ".0%" and ".3g".
  function field(value, specification = "") {
    if (typeof value !== "number") return String(value);
    const [, comma, places, kind] = /(,?)(?:\.(\d+))?([dfg%]?)$/.exec(specification);
    // Four digits may be a year, which takes no separator.
    const [useGrouping, count] = [specification ? comma === "," : Math.abs(value) >= 10000, Number(places ?? 6)];
    if (kind === "f") return fixed(value, count, count, useGrouping);
    if (kind === "%") return fixed(100 * value, count, count, useGrouping) + "%";
    return digits(value, { maximumSignificantDigits: kind === "g" || places ? count || 1 : 15, useGrouping });
  }

  const fill = (template, values) =>
    template.replace(/\{\{|\}\}|\{(\w+)(?::([^}]*))?\}/g, (match, name, specification) => {
      if (!name) return match[0];
      if (!Object.hasOwn(values, name)) throw new RangeError(`No value for ${match} in: ${template}`);
      return field(values[name], specification);
    });

  const text = (template, values = {}) => fill(translations.get(template)?.[0] ?? template, values);
  const whole = (value) => fixed(value, 0);

  function plural(one, many, count, values = {}) {
    const form = ["one", "few", "many"].indexOf(plurals.select(Math.round(count)));
    return fill(translations.get(one)?.at(form) ?? (count === 1 ? one : many), { ...values, count: whole(count) });
  }

  const unit = (name) => (words.units.includes(name) ? text(name) : name);
  const source = (name) => name.replace(', sheet "', `, ${text(N_("sheet"))} "`);
  const magnitude = (value) => Math.floor(Math.log10(Math.abs(value)));
  const number = (value) => fixed(value, value ? Math.max(0, 2 - magnitude(value)) : 0);

  // `number` with the same decimals for all these values, but for any that they would round away.
  function column(values) {
    const sizes = values.filter((value) => value && Number.isFinite(value)).map(magnitude).sort((a, b) => a - b);
    const [least, most] = [sizes[0], sizes.at(-1)];
    const decimals = values.some((value) => value % 1) ? Math.min(20, Math.max(0, 2 - most, Math.min(1 - least, 4 - most))) : 0;
    return (value) => (value && Math.abs(value) < 10 ** -decimals ? number(value) : fixed(value, decimals, decimals));
  }

  function local(name, value) {
    if (typeof value !== "string") return value;
    if (/(^|_)unit$/.test(name)) return unit(value);
    return /^((.+_)?(day|date|on|lo|hi|first|last|since|until))$/.test(name) && /^\d{4}-\d\d-\d\d$/.test(value) ? day(value) : value;
  }

  function stored(template, parameters, english) {
    try {
      const values = Object.entries(JSON.parse(parameters)).map(([name, value]) => [name, local(name, value)]);
      return translations.has(template) || code === "en" ? text(template, Object.fromEntries(values)) : english;
    } catch {
      return english;
    }
  }

  function percent(share, decimals = 2) {
    while (share > 0 && share < 1 && [0, 100].includes(Number((100 * share).toFixed(decimals))) && decimals < 8) decimals++;
    return fixed(100 * share, decimals, decimals) + "%";
  }

  // A moment is milliseconds since 1970, read in the plant's zone; a day is ISO text.
  function calendar(when) {
    if (typeof when !== "string") return Object.fromEntries(clock.formatToParts(when).map((p) => [p.type, p.value]));
    const [year, month, day] = when.split("-");
    return { year, month, day };
  }

  function day(when) {
    const { year, month, day } = calendar(when);
    return code === "uk" ? `${day}.${month}.${year}` : `${Number(day)} ${words.monthsInDates[month - 1]} ${year}`;
  }

  const time = (when) => `${calendar(when).hour}:${calendar(when).minute}`;

  return {
    code, words, text, plural, stored, fixed, whole, percent, day, unit, source, number, column,
    // Gives a code its words from `templates`; an unknown code stands for itself.
    namer: (templates) => (key) => (Object.hasOwn(templates, key) ? text(templates[key]) : key),
    rounded: (value, count = 2) => number(Number(value.toPrecision(count))),
    moment: (when) => `${day(when)}, ${time(when)}`,
    month: (when) => `${words.months[calendar(when).month - 1]} ${calendar(when).year}`,
    // The plant's wall clock, for a Plotly date axis.
    wallClock: (when) => `${["year", "month", "day"].map((part) => calendar(when)[part]).join("-")} ${time(when)}`,
  };
})();
