const box = document.getElementById("search");
const found = document.getElementById("found");

box.addEventListener("input", () => {
    const words = box.value.toLowerCase().replaceAll("_", " ").split(/\s+/).filter(Boolean);
    const holds = (text) => words.every((word) => text.toLowerCase().includes(word));
    const byTitle = INDEX.filter(([, title]) => holds(title));
    const byText = INDEX.filter(([, title, text]) => !holds(title) && holds(`${title} ${text}`));
    const items = [...byTitle, ...byText].slice(0, 30).map(([address, title, text]) => {
        const item = document.createElement("li");
        item.append(
            Object.assign(document.createElement("a"), { href: address, textContent: title }),
            Object.assign(document.createElement("span"), { className: "aside", textContent: ` ${text}` }),
        );
        return item;
    });
    found.replaceChildren(...(items.length ? items : ["Nothing was found."]));
    found.hidden = !words.length;
});
found.addEventListener("click", () => (found.hidden = true));
