const box = document.getElementById("search");
const found = document.getElementById("found");
const IDLE_WORDS = new Set("a an and are at by can compute calculate do does eq find for from get how in is it me my of on or s the to what when where which with".split(" "));
const SYNONYMS = Object.entries({
    law: "rule", formula: "rule", sunrise: "rising", sunset: "setting", moonrise: "rising", lunar: "moon", solar: "sun",
    elevation: "altitude", ra: "ascension", dec: "declination", jd: "julian", lst: "sidereal", gmst: "sidereal", erratum: "errata",
}).map((pair) => terms(pair.join(" ")));
// Among equals, a theorem or a page of the manual comes before a generated function or one line of a book.
const WEIGHTS = { theorem: 3, page: 3, manual: 2, calculator: 2, function: 2, module: 2, class: 1, kernel: 1, example: 1 };
let entries;

function terms(text) {
    const words = text.normalize("NFD").replace(/\p{M}|['’]s\b/gu, "").toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
    return words.map((word) => word.replace(/(?<=\p{L}{3})(ies|y|ing|es|e|s)$/u, ""));
}

// The index is large, so it loads when it is first wanted.
function load() {
    const script = Object.assign(document.createElement("script"), { src: `${box.dataset.root}search-index.js` });
    script.addEventListener("load", () => {
        entries = INDEX.map(([address, kind, title, summary, more]) => ({ address, kind, title, summary, fields: [title, summary, more].map(terms) }));
        show();
    });
    document.head.append(script);
}

// A word counts most in the title. Numbers and Roman numerals must match whole.
function worth(entry, term) {
    const whole = term.length < 3 || /^(\d+|[ivx]+)$/.test(term);
    const worths = entry.fields.map((words, k) => (words.includes(term) ? 1 : !whole && words.some((word) => word.startsWith(term)) ? 0.6 : 0) * [10, 5, 2][k]);
    return Math.max(...worths);
}

function ranked(query) {
    const meant = query.split(/\s+/).filter((word, k, all) => !IDLE_WORDS.has(word.toLowerCase()) && !(word.toLowerCase() === "i" && /^(do|can)$/i.test(all[k - 1])));
    const wanted = terms((meant.length ? meant : [query]).join(" "));
    const scored = entries.map((entry) => {
        const worths = wanted.map((term) => Math.max(worth(entry, term), ...SYNONYMS.filter(([word]) => word === term).map(([, other]) => 0.7 * worth(entry, other))));
        const score = worths.reduce((sum, x) => sum + x + (x && 4), WEIGHTS[entry.kind] ?? 0) - entry.fields[0].length / 2;
        return { entry, score, matched: worths.filter(Boolean).length };
    });
    const enough = Math.ceil(wanted.length / 2) || 1;
    return scored.filter(({ matched }) => matched >= enough).sort((x, y) => y.score - x.score).map(({ entry }) => entry);
}

function show() {
    if (!entries) return;
    const items = ranked(box.value.trim()).slice(0, 25).map(({ address, kind, title, summary }) => {
        const item = document.createElement("li");
        item.append(
            Object.assign(document.createElement("a"), { href: box.dataset.root + address, textContent: title }),
            Object.assign(document.createElement("span"), { className: "aside", textContent: ` ${kind}${summary && ": "}${summary}` }),
        );
        return item;
    });
    found.replaceChildren(...(items.length ? items : [Object.assign(document.createElement("li"), { textContent: "Nothing was found." })]));
    found.hidden = !box.value.trim();
}

box.addEventListener("focus", load, { once: true });
box.addEventListener("input", show);
box.addEventListener("keydown", ({ key }) => key === "Enter" && found.querySelector("a")?.click());
found.addEventListener("click", ({ target }) => target.closest("a") && (found.hidden = true));
