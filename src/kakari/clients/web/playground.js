const [text, token, output] = ["textarea", "input", "main"].map((name) => document.querySelector(name));
let latest = 0;

function complain(message) {
  output.replaceChildren(Object.assign(document.createElement("p"), { className: "warning", textContent: message }));
}

async function draw() {
  const turn = ++latest;
  try {
    const headers = token.value ? { Authorization: `Bearer ${token.value}` } : {};
    const response = await fetch("picture", { method: "POST", headers, body: JSON.stringify({ texts: [text.value] }) });
    const body = await response.text();
    if (turn !== latest) return; // typing has overtaken this answer
    if (response.status === 401) token.hidden = false;
    if (response.ok) output.innerHTML = body; // the server has escaped the text
    else complain(JSON.parse(body).error.message);
  } catch (error) {
    complain(error.message);
  }
}

let timer;
document.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(draw, 150);
});
document.addEventListener("submit", (event) => event.preventDefault());
draw();
