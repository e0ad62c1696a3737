// Keeps a page up to date, and sends its forms without leaving it. The pages work without this, and it knows no game.
"use strict";

// The host answers a request for news within ten seconds, so a longer silence is a lost connection.
const PATIENCE_MS = 15000;
const RETRY_MS = 1000;
const CLOCK_MS = 250;
// These change nothing if they arrive twice, so they are sent until they get through.
const REPEATABLE = ["mark", "vote"];

const offline = document.getElementById("offline");
const page = () => document.getElementById("page");
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

let listening = new AbortController();
let sending = Promise.resolve();
let unsent = 0;
let isPressed = false;
let clockSetAt = performance.now();

// Makes `node` like `model` in place, so that the focus, typed text and a screen reader's place survive.
function patch(node, model) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== model.nodeValue) node.nodeValue = model.nodeValue;
    return;
  }
  const hasNewValue = node.getAttribute("value") !== model.getAttribute("value");
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name) && name !== "open") node.removeAttribute(name);
  }
  for (const name of model.getAttributeNames()) {
    if (node.getAttribute(name) !== model.getAttribute(name)) node.setAttribute(name, model.getAttribute(name));
  }
  if (node.type === "radio") node.checked = model.hasAttribute("checked");
  if (node.type === "number" && hasNewValue) node.value = model.getAttribute("value");
  patchChildren(node, model);
}

function patchChildren(node, model) {
  const keyOf = (child) => `${child.nodeName} ${child.dataset?.key ?? ""} ${child.getAttribute?.("name") ?? ""}`;
  const wanted = [...model.childNodes];
  let old = node.firstChild;
  wanted.forEach((child, place) => {
    const isWanted = (other) => wanted.slice(place).some((later) => keyOf(later) === keyOf(other));
    while (old && keyOf(old) !== keyOf(child) && !isWanted(old)) {
      const gone = old;
      old = old.nextSibling;
      gone.remove();
    }
    if (old && keyOf(old) === keyOf(child)) {
      patch(old, child);
      old = old.nextSibling;
    } else {
      node.insertBefore(document.importNode(child, true), old);
    }
  });
  while (old) {
    const gone = old;
    old = old.nextSibling;
    gone.remove();
  }
}

function show(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  // Unlike a page, a parsed one has no script, and so has what is meant for browsers without.
  fresh.querySelectorAll("noscript").forEach((fallback) => fallback.replaceChildren());
  const scene = page().dataset.scene;
  patch(page(), fresh.getElementById("page"));
  document.title = fresh.title;
  clockSetAt = performance.now();
  if (page().dataset.scene !== scene) {
    document.querySelector("main").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

// Returns the host's page, or throws if it is not to be had just now.
async function request(url, options, controller) {
  const timer = setTimeout(() => controller.abort(), PATIENCE_MS);
  try {
    const response = await fetch(url, { ...options, signal: controller.signal });
    const html = await response.text();
    if (response.status === 429 || !html.includes('id="page"')) throw new Error(response.statusText);
    offline.hidden = true;
    return { html, url: response.url, isRefused: !response.ok };
  } finally {
    clearTimeout(timer);
  }
}

async function listen() {
  for (;;) {
    while (unsent > 0) await sending;
    const controller = (listening = new AbortController());
    const url = new URL(location.href);
    url.searchParams.set("since", offline.hidden ? page().dataset.version : "");
    try {
      const { html, isRefused } = await request(url, {}, controller);
      if (controller === listening) show(html);
      if (isRefused) return;
    } catch {
      if (controller !== listening) continue;
      offline.hidden = false;
      await pause(RETRY_MS);
    }
  }
}

function listenAfresh() {
  const old = listening;
  listening = new AbortController();
  old.abort();
}

async function deliver(form, body) {
  for (;;) {
    try {
      const { html, url } = await request(location.href, { method: "POST", body }, new AbortController());
      if (url !== location.href) history.pushState(null, "", url);
      if (body.has("text")) form.reset();
      // The answer to an earlier form would undo what has been marked since.
      if (unsent === 1) show(html);
      return;
    } catch {
      offline.hidden = false;
      if (!REPEATABLE.includes(body.get("do"))) return;
      await pause(RETRY_MS);
    }
  }
}

// One request after the other, with no news in between.
function enqueue(task) {
  unsent += 1;
  listenAfresh();
  sending = sending.then(task).finally(() => (unsent -= 1));
  return sending;
}

function send(form, action) {
  const body = new URLSearchParams(new FormData(form));
  body.set("do", action);
  return enqueue(() => deliver(form, body));
}

document.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isPressed) return;
  isPressed = true;
  await send(event.target, (event.submitter ?? event.target.querySelector("button")).value);
  isPressed = false;
});

document.addEventListener("change", ({ target: { form } }) => {
  if (form?.dataset.change && form.checkValidity()) send(form, form.dataset.change);
});

async function visit(href) {
  try {
    const { html } = await request(href, {}, new AbortController());
    if (href !== location.href) history.pushState(null, "", href);
    show(html);
  } catch {
    offline.hidden = false;
  }
}

// Leaving the page would lose the marks that are still on their way, and without a network there would be no way back.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='?']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { href } = link;
  enqueue(() => visit(href));
});

// A phone that wakes up may still be waiting on a connection that is long gone.
document.addEventListener("visibilitychange", listenAfresh);
addEventListener("online", listenAfresh);
addEventListener("popstate", () => location.reload());

setInterval(() => {
  const clock = document.getElementById("clock");
  if (!clock || page().dataset.running !== "true") return;
  const seconds = Math.max(0, Math.ceil((clock.dataset.left - (performance.now() - clockSetAt)) / 1000));
  clock.textContent = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}, CLOCK_MS);

listen();
