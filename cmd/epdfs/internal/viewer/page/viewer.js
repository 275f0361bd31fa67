// Follows the daemon's events and keeps a card for each panel. Whatever comes
// from the daemon is set as text, never as markup.

const retryMilliseconds = 2000;
const largestZoom = 3; // CSS pixels for one of the panel's
const comfortableWidth = 400; // CSS pixels that are enough for any picture
const fineWidth = 1000; // pixels, from which a picture may be shrunk

const list = document.getElementById("panels");
const cards = new Map();

// setText leaves equal text alone, so that selections and screen readers are not disturbed.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// parseStatus returns a [key, value] pair for each line.
function parseStatus(text) {
  return [...text.matchAll(/^(\S+) *(.*)$/gm)].map(([, key, value]) => [key, value]);
}

// fitPictures gives each panel pixel a whole number of device pixels. The two
// pictures stand side by side if there is room; one that is too wide scrolls,
// unless its pixels are too fine to see on the glass either.
function fitPictures(card) {
  const area = card.querySelector(".pictures");
  const gap = parseFloat(getComputedStyle(area).columnGap);
  for (const image of area.querySelectorAll("canvas")) {
    const { width, height } = image;
    if (!width) continue;
    const bezel = 2 * parseFloat(getComputedStyle(image.closest(".bezel")).paddingLeft);
    const half = (area.clientWidth - gap) / 2 - bezel;
    const sideBySide = half >= Math.max(width / devicePixelRatio, Math.min(width, comfortableWidth));
    const room = sideBySide ? half : area.clientWidth - bezel;
    const zoom = Math.min(room / width, (0.7 * screen.height) / height, largestZoom);
    const shrinks = Math.max(width, height) >= fineWidth && zoom * devicePixelRatio < 1;
    const pixel = shrinks ? zoom : Math.max(1, Math.floor(zoom * devicePixelRatio)) / devicePixelRatio;
    image.style.imageRendering = shrinks ? "auto" : "";
    image.style.width = `${width * pixel}px`;
    image.style.height = `${height * pixel}px`;
  }
}

function newCard(name) {
  const card = document.getElementById("panel").content.firstElementChild.cloneNode(true);
  card.querySelector("h2").textContent = name;
  cards.set(name, card);
  return card;
}

function showStatus(table, pairs) {
  while (table.children.length > pairs.length) table.lastChild.remove();
  pairs.forEach(([key, value], i) => {
    const row = table.children[i] ?? table.appendChild(document.createElement("div"));
    if (!row.firstChild) row.append(document.createElement("dt"), document.createElement("dd"));
    setText(row.firstChild, key);
    setText(row.lastChild, value);
  });
}

const sides = ["shown", "staged"];

function loadImage(url) {
  return new Promise((resolve, reject) => {
    const image = Object.assign(new Image(), { onload: () => resolve(image), onerror: reject, src: url });
  });
}

// loadImages puts images in place of an event's URLs.
async function loadImages(panels) {
  for (const panel of panels) {
    for (const side of sides) panel[side] &&= await loadImage(panel[side]);
  }
  return panels;
}

// showPicture takes the part that has changed and its position, or else the whole.
function showPicture(card, side, image, at) {
  const canvas = card.querySelector(`.${side} canvas`);
  if (!at) {
    Object.assign(canvas, { width: image.naturalWidth, height: image.naturalHeight });
    fitPictures(card);
  }
  canvas.getContext("2d").drawImage(image, ...(at ?? [0, 0]));
}

function showPanel(card, panel) {
  const pairs = parseStatus(panel.status);
  const { model, size, state = "", dirty = "no" } = Object.fromEntries(pairs);
  const summary = [model !== panel.name && model, size?.replace(" ", " × ")];
  Object.assign(card.dataset, { state, dirty, lifelike: Boolean(panel.lifelike) });
  setText(card.querySelector(".summary"), summary.filter(Boolean).join(" · "));
  setText(card.querySelector(".state"), state);
  setText(card.querySelector(".pending"), dirty === "yes" ? "waiting for a refresh" : "nothing new");
  setText(card.querySelector(".error"), panel.error.trim());
  showStatus(card.querySelector("dl"), pairs);
  for (const side of sides) {
    // An event leaves out a picture that has not changed.
    if (panel[side]) showPicture(card, side, panel[side], panel[`${side}At`]);
  }
}

function showPanels(panels) {
  for (const [name, card] of cards) {
    if (panels.some((panel) => panel.name === name)) continue;
    card.remove();
    cards.delete(name);
  }
  panels.forEach((panel, i) => {
    const card = cards.get(panel.name) ?? newCard(panel.name);
    if (list.children[i] !== card) list.insertBefore(card, list.children[i] ?? null);
    showPanel(card, panel);
  });
  document.getElementById("empty").hidden = panels.length > 0;
}

function showLink(state) {
  document.body.dataset.link = state;
  setText(document.getElementById("link"), state);
}

let events, retry;

// follow opens the stream afresh. A hidden tab lets go of it, to spare the daemon.
function follow() {
  events?.close();
  clearTimeout(retry);
  if (document.hidden && events) return;
  const stream = new EventSource("events?parts");
  const isOpen = () => stream.readyState !== EventSource.CLOSED;
  // An EventSource gives up for good when it is refused, so retrying is done here.
  stream.onerror = () => {
    if (stream !== events) return;
    stream.close();
    showLink("offline");
    clearTimeout(retry);
    retry = setTimeout(follow, retryMilliseconds);
  };
  // Each event builds on the one before, so they are shown in order.
  let shown = Promise.resolve();
  stream.onmessage = (event) => {
    shown = shown.then(async () => {
      const panels = await loadImages(JSON.parse(event.data));
      if (!isOpen()) return;
      showPanels(panels);
      showLink("live");
    }).catch(stream.onerror);
  };
  events = stream;
}

// A window can move to a screen of another density without changing its size.
function followDensity() {
  cards.forEach(fitPictures);
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", followDensity, { once: true });
}

followDensity();
addEventListener("resize", () => cards.forEach(fitPictures));
document.addEventListener("visibilitychange", follow);
list.addEventListener("contextrestored", follow, { capture: true }); // the browser has wiped a canvas
follow();
