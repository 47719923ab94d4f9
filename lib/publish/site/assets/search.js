// The search page. MiniSearch and SECTIONS come from the scripts before this one.
(() => {
  const { MiniSearch, SECTIONS } = globalThis;
  const MOST_HITS = 30;
  const EXCERPT = { before: 70, length: 230 };
  /** Greek letters are found by their names, which are easier to type. */
  const GREEK = { α: "alpha", χ: "chi", λ: "lambda", ρ: "rho", σ: "sigma", τ: "tau" };
  /** A question such as "what is a w-test" is searched for its terms alone. */
  const FILLERS = new Set("a an and are do does for how i in is my of on the to what why".split(" "));
  const WORD = /[\p{L}\p{N}]+(?:[-_.][\p{L}\p{N}]+)*/gu;

  const normalized = (word) => word.toLowerCase().replace(/[αχλρστ]/g, (letter) => GREEK[letter]).normalize("NFKC");
  const wordsOf = (text) => text.match(WORD) ?? [];
  /** "w-test" and "sigmaM" are found whole, and by their parts. */
  const withParts = (word) => [...new Set([word, ...word.split(/[-_.]|(?<=\p{Ll})(?=\p{Lu})/u)])];

  const index = new MiniSearch({
    fields: ["heading", "page", "text"],
    tokenize: (text) => wordsOf(text).flatMap(withParts),
    processTerm: normalized,
    searchOptions: {
      tokenize: wordsOf,
      processTerm: (word) => FILLERS.has(word.toLowerCase()) ? null : normalized(word),
      combineWith: "AND",
      prefix: (word) => word.length > 2,
      boost: { heading: 4, page: 0.5 },
    },
  });
  index.addAll(SECTIONS.map((section, id) => ({ ...section, id })));

  function element(name, properties, ...children) {
    const created = Object.assign(document.createElement(name), properties);
    created.append(...children);
    return created;
  }

  /** The text around the first of `terms`, with each of them marked. */
  function excerpt(text, terms) {
    const found = [...text.matchAll(WORD)].filter(([word]) =>
      withParts(word).some((part) => terms.includes(normalized(part)))
    );
    const first = found[0]?.index ?? 0;
    const start = first > EXCERPT.before ? text.lastIndexOf(" ", first - EXCERPT.before) + 1 : 0;
    const end = `${text} `.indexOf(" ", Math.min(text.length, start + EXCERPT.length));
    const parts = [start > 0 ? "… " : ""];
    let at = start;
    for (const { 0: word, index } of found.filter(({ index }) => index < end)) {
      parts.push(text.slice(at, index), element("mark", {}, word));
      at = index + word.length;
    }
    return [...parts, text.slice(at, end), end < text.length ? " …" : ""];
  }

  function hit({ id, terms }) {
    const { link, page, heading, text } = SECTIONS[id];
    const place = element("small", {}, page === heading ? "" : page);
    return element("li", {}, element("a", { href: link }, heading), place, element("p", {}, ...excerpt(text, terms)));
  }

  function summary(count, isExact) {
    if (count === 0) return "Nothing was found. Try fewer or shorter words.";
    const found = `${count} ${count === 1 ? "section" : "sections"}${isExact ? "" : " with similar words"}`;
    return count > MOST_HITS ? `${found}. These are the best ${MOST_HITS}.` : `${found}.`;
  }

  const query = document.querySelector("#query");
  function search() {
    const exact = index.search(query.value);
    const hits = exact.length > 0 ? exact : index.search(query.value, { fuzzy: 0.25 });
    document.querySelector("#count").textContent = query.value.trim() && summary(hits.length, exact.length > 0);
    document.querySelector("#hits").replaceChildren(...hits.slice(0, MOST_HITS).map(hit));
  }

  query.value = new URLSearchParams(location.search).get("q") ?? "";
  query.addEventListener("input", () => {
    search();
    // Back from a result then returns to the same search.
    history.replaceState(null, "", `?${new URLSearchParams({ q: query.value })}`);
  });
  query.focus();
  search();
})();
