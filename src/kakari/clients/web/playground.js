const find = (selector) => document.querySelector(selector);
const [text, token, output, card, json] = ["textarea", "input", "main", "aside", "#json"].map(find);
const invitation = card.textContent;

function element(name, textContent, className = "") {
  return Object.assign(document.createElement(name), { textContent, className });
}

// Gives a function that posts the text to `route`, and shows the answer unless typing has overtaken it.
function asking(route, show) {
  let latest = 0;
  return async () => {
    const turn = ++latest;
    try {
      const headers = token.value ? { Authorization: `Bearer ${token.value}` } : {};
      const response = await fetch(route, { method: "POST", headers, body: JSON.stringify({ texts: [text.value] }) });
      const body = await response.text();
      if (turn !== latest) return;
      if (response.status === 401) token.hidden = false;
      if (!response.ok) throw new Error(JSON.parse(body).error.message);
      show(body);
    } catch (error) {
      output.replaceChildren(element("p", error.message, "warning"));
    }
  };
}

const draw = asking("picture", (body) => {
  output.innerHTML = body; // the server has escaped the text
  card.textContent = invitation;
});

const fetchJson = asking("analyze", (body) => {
  const written = JSON.stringify(JSON.parse(body).results[0], null, 2);
  const link = find("#json a");
  find("#json pre").textContent = written;
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([written], { type: "application/json" }));
});

// A word's title has a line of `name: value` for each fact. A click anywhere else puts the card away.
function describe({ target }) {
  if (target.closest("aside")) return;
  find("[aria-expanded]")?.removeAttribute("aria-expanded");
  card.textContent = invitation;
  if (!target.matches(".token")) return;
  target.setAttribute("aria-expanded", "true");
  const facts = element("dl", "");
  for (const [, name, value] of target.title.matchAll(/^(.*?): (.*)$/gm)) {
    facts.append(element("dt", name), element("dd", value));
  }
  card.replaceChildren(facts);
}

function refresh() {
  draw();
  if (json.open) fetchJson();
}

let timer;
document.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, 150);
});
document.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", describe);
output.addEventListener("keyup", describe); // Tab moves from word to word
json.addEventListener("toggle", () => json.open && fetchJson());
draw();
