// The address holds the choices, so reloading, sharing and the back button all work.

import { Card } from "./card.js";
import { byId, element } from "./elements.js";
import { showPrices } from "./prices.js";

const cards = new Map(); // by attribute
const headings = new Map(); // by group of attributes
let choices = new Map();
let open = new Set();
let latest = 0; // only the answer to the newest question is shown

const asQuery = (settings) => new URLSearchParams(settings.map((each) => ["set", each]));
const query = (from) => asQuery([...from].map(([n, v]) => `${n}=${v}`));
const phrase = (from) => Object.entries(from).map(([n, v]) => `${n}: ${v}`).join(" and ");
const sources = ({ tables }) => (tables.length ? ` See ${tables.join(", ")}.` : "");

async function ask(route, parameters = "") {
  const response = await fetch(`api/${route}?${parameters}`).catch(() => {
    throw new Error("The server does not answer.");
  });
  if (response.ok) return response.json();
  const { detail } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(detail ?? response.statusText), { status: response.status });
}

function warn(text) {
  Object.assign(byId("alert"), { textContent: text, hidden: !text });
}

function go(next) {
  choices = next;
  history.pushState((history.state ?? 0) + 1, "", next.size ? `?${query(next)}` : ".");
  return refresh();
}

async function refresh() {
  const question = ++latest;
  byId("attributes").ariaBusy = "true";
  byId("undo").disabled = !history.state;
  byId("reset").disabled = !location.search;
  const settings = new URLSearchParams(location.search).getAll("set");
  try {
    const state = await ask("state", asQuery(settings));
    if (question === latest) show(state, settings);
  } catch (error) {
    if (error.status !== 400) throw error;
    await mend(settings, question, error);
  }
}

// A link may be older than the catalogue. What is still known of it is kept.
async function mend(settings, question, error) {
  const { kept, dropped } = await ask("link", asQuery(settings));
  if (question !== latest) return;
  if (kept.length === settings.length) throw error;
  history.replaceState(history.state, "", kept.length ? `?${asQuery(kept)}` : ".");
  await refresh();
  const lost = Object.entries(dropped).map(([setting, cause]) => `${setting} (${cause})`);
  warn(`Dropped from this link: ${lost.join(", ")}. ${byId("alert").textContent}`.trim());
}

function show(state, settings) {
  // JSON objects put names like "16" first, so the order comes from the address.
  const place = ([name, value]) => settings.indexOf(`${name}=${value}`);
  choices = new Map(Object.entries(state.choices).sort((a, b) => place(a) - place(b)));
  const forced = new Map(Object.entries(state.forced));
  open = new Set();
  for (const [name, options] of Object.entries(state.options)) {
    const { prices } = state;
    cards.get(name).show({ options, chosen: choices.get(name), forced: forced.get(name), prices });
    if (!choices.has(name) && !forced.has(name)) open.add(name);
  }
  showChoices();
  showPrices(state.prices);
  byId("cheapest").hidden &&= !state.prices;
  const count = BigInt(state.count);
  byId("count").textContent = `${count.toLocaleString("en")} product${count === 1n ? "" : "s"}`;
  byId("complete").disabled = byId("cheapest").disabled = count < 2n;
  byId("export").href = `api/products.csv?${query(choices)}`;
  byId("reason").hidden = true;
  const { conflict } = state;
  const culprits = conflict && (phrase(conflict.choices) || "a place in this catalogue");
  warn(conflict ? `No product has ${culprits}.${sources(conflict)}` : "");
  filter();
  byId("attributes").ariaBusy = "false";
}

function showChoices() {
  const chips = [...choices].map(([name, value]) => {
    const onclick = () => choose(name, value);
    return element("button", { onclick, title: "Take this choice back" }, `${name}: ${value}`);
  });
  byId("choices").replaceChildren(...chips);
}

// `find` asks for a product with the choices as they now are, which may be newer than the page.
async function completeWith(find) {
  const question = latest;
  const product = await find(query(choices));
  if (!product || question !== latest) return;
  await go(new Map([...choices, ...Object.entries(product).filter(([name]) => open.has(name))]));
}

function choose(name, value, without = []) {
  const next = new Map([...choices].filter(([other]) => ![name, ...without].includes(other)));
  return go(choices.get(name) === value ? next : next.set(name, value));
}

async function explain(name, value) {
  const question = latest;
  const { section } = cards.get(name);
  const box = byId("reason");
  section.append(box);
  Object.assign(box, { hidden: false, textContent: "Finding out why…" });
  const { reason, retract } = await ask(
    "why",
    `${query(choices)}&${new URLSearchParams({ name, value })}`,
  );
  if (question !== latest || box.parentNode !== section) return;
  if (!reason) return choose(name, value);
  const culprits = phrase(reason.choices);
  const cause = culprits ? `${value} does not go with ${culprits}.` : `No product has ${value}.`;
  box.replaceChildren(element("p", { textContent: cause + sources(reason) }));
  if (!retract.length) return;
  const onclick = () => {
    cards.get(name).focus(value);
    return choose(name, value, retract);
  };
  box.append(element("button", { textContent: `Take it, and drop ${retract.join(", ")}`, onclick }));
}

function filter() {
  const wanted = byId("search").value.trim().toLowerCase();
  const among = { all: cards, open, chosen: choices }[byId("show").value];
  for (const [name, card] of cards) card.section.hidden = !card.arrange(wanted) || !among.has(name);
  const shown = [...cards.values()].filter(({ section }) => !section.hidden);
  for (const [name, heading] of headings) heading.hidden = !shown.some((c) => c.group === name);
  byId("nothing").hidden = shown.length > 0;
}

function addCards(attributes) {
  const groups = new Map([[null, []]]);
  for (const attribute of attributes) {
    const { name, group } = attribute;
    const select = (value, ruledOut) => (ruledOut ? explain : choose)(name, value);
    cards.set(name, new Card(attribute, select));
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group).push(cards.get(name).section);
  }
  for (const [name, sections] of groups) {
    if (name) headings.set(name, element("h2", {}, name));
    byId("attributes").append(headings.get(name) ?? "", ...sections);
  }
}

function shortcut(event) {
  if (event.key === "Escape") byId("reason").hidden = true;
  if (event.target === byId("search")) return;
  if (event.key === "/") byId("search").focus();
  else if (event.key === "z" && (event.ctrlKey || event.metaKey)) byId("undo").click();
  else return;
  event.preventDefault();
}

addEventListener("unhandledrejection", (event) => warn(event.reason.message));
addEventListener("popstate", refresh);
addEventListener("keydown", shortcut);
byId("search").oninput = byId("show").onchange = filter;
byId("undo").onclick = () => history.back();
byId("reset").onclick = () => go(new Map());
byId("complete").onclick = () => completeWith(async (set) => (await ask("complete", set)).product);
byId("cheapest").onclick = () =>
  completeWith(async (set) => (await ask("state", set)).prices?.cheapest);

async function start() {
  const { name, attributes } = await ask("catalogue");
  document.title = byId("title").textContent = name;
  addCards(attributes);
  byId("count").textContent = "";
  await refresh();
}

start();
