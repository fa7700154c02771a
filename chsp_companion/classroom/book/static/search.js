// Sphinx's search drops numbers. This keeps them, and puts the index's entry first for a number of the paper.
document.addEventListener("DOMContentLoaded", () => {
  const NUMBER = /(?<![\w.])\d+(?:\.\d+)*(?!\w)/g;
  const add = (parent, tag, properties = {}) => parent.appendChild(Object.assign(document.createElement(tag), properties));

  // As the paper prints it: (14) for "eq. 14". The patterns are those of `chsp paper`.
  function reference(query) {
    const typed = query.normalize("NFKC").toLowerCase().replace(/(?<=\d)\s+(?=\d)/g, ",").replace(/\s/g, "");
    for (const [pattern, spelling] of Object.entries(chspPaper.typed)) {
      const found = typed.match(`^(?:${pattern})$`);
      if (found) return spelling.replace("{}", found[1].toUpperCase());
    }
  }

  function showEntry(ref) {
    const [says, lessons] = chspPaper.entries[ref];
    const entry = Object.assign(document.createElement("div"), { className: "chsp-entry" });
    const words = add(entry, "p");
    add(words, "a", { href: `the-paper.html#${encodeURIComponent(ref.replace(" ", "-"))}`, textContent: `${ref} of the paper` });
    words.append(`: ${says}`);
    const list = add(entry, "ul");
    for (const [title, page] of lessons) add(add(list, "li"), "a", { href: `${page}.html`, textContent: `Lesson ${title}` });
    document.getElementById("search-results").prepend(entry);
  }

  const parse = Search._parseQuery;
  Search._parseQuery = (query) => {
    const ref = reference(query);
    if (ref in chspPaper.entries) showEntry(ref);
    // A bare 30 may be an equation or a time, so it is looked for as a number.
    const named = ref && !/^[\d.\s]+$/.test(query);
    const whole = named ? [ref.toLowerCase()] : (query.match(NUMBER) ?? []);
    const [, terms, excluded, marked, objects] = parse(named ? "" : query.replace(NUMBER, " "));
    for (const term of whole) {
      terms.add(term);
      marked.add(term);
    }
    return [query, terms, excluded, marked, objects];
  };

  // Sphinx lets a page lack a term of one or two characters, as most numbers are, and finds 52 within 521.
  const searchTerms = Search.performTermsSearch;
  Search.performTermsSearch = (terms, excluded) => {
    const known = (term) => term in Search._index.terms || term in Search._index.titleterms;
    if ([...terms].some((term) => /\d/.test(term) && !known(term))) return [];
    const pagesOfEach = [...terms].map((term) => searchTerms(new Set([term]), excluded).map(([page]) => page));
    return searchTerms(terms, excluded).filter(([page]) => pagesOfEach.every((pages) => pages.includes(page)));
  };

  // The search fetches pages for its excerpts, which a page in a folder may not do.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
});
