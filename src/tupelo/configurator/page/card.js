// One attribute, with a button for each value.

import { element } from "./elements.js";
import { difference, money } from "./prices.js";

const LONG = 24; // values: a longer list scrolls, so what matters goes to its top

export class Card {
  #options = new Map(); // value to { button, price, group, text }
  #note = element("small");
  #list;
  #available = new Set();
  #chosen;
  #shown = [];
  #text;

  // `select` is told the value, and whether it is ruled out.
  constructor({ name, values, description, group, details }, select) {
    Object.assign(this, { name, group });
    this.#text = `${name}\n${description ?? ""}\n${group ?? ""}`.toLowerCase();
    const said = new Map(Object.entries(details));
    for (const value of values) this.#add(value, said.get(value) ?? {}, select);
    const kinds = { values: true, long: values.length > LONG };
    kinds.described = [...said.values()].some((each) => each.description);
    const className = Object.keys(kinds).filter((kind) => kinds[kind]).join(" ");
    this.#list = element("div", { className, role: "toolbar", ariaLabel: name });
    this.#list.onkeydown = (event) => this.#moveFocus(event);
    this.#list.addEventListener("focusin", ({ target }) => this.#setTabStop(target));
    this.section = element(
      "section",
      {},
      element("h2", {}, element("span", {}, name), this.#note),
      description ? element("p", { className: "about" }, description) : "",
      this.#list,
    );
  }

  #add(value, { description, group, default: isDefault }, select) {
    const price = element("span", { className: "price" });
    const button = element("button", { value, tabIndex: -1 }, element("span", {}, value), price);
    if (isDefault) price.before(element("small", {}, "default"));
    if (description) button.append(element("span", { className: "about" }, description));
    button.onclick = () => select(value, !this.#available.has(value) && value !== this.#chosen);
    const text = `${value}\n${description ?? ""}\n${group ?? ""}`.toLowerCase();
    this.#options.set(value, { value, button, price, group, text });
  }

  focus(value) {
    this.#options.get(value).button.focus();
  }

  show({ options, chosen, forced, prices }) {
    this.#available = new Set(options);
    this.#chosen = chosen ?? forced;
    const totals = new Map(Object.entries(prices?.least_totals[this.name] ?? {}));
    for (const { value, button, price } of this.#options.values()) {
      const available = this.#available.has(value);
      const total = totals.get(value);
      button.ariaPressed = String(chosen === value);
      button.className = forced === value ? "forced" : available ? "" : "out";
      button.title = available ? "" : "Not available: select it to see why";
      if (total) button.title = `Total from ${money(total, prices.currency)}`;
      price.textContent = total ? difference(total, prices) : "";
    }
    const left = `${options.length} of ${this.#options.size}`;
    this.#note.textContent = chosen !== undefined ? "chosen" : forced !== undefined ? "forced" : left;
  }

  // Marks and orders the values for a search, and returns whether anything matches it.
  arrange(wanted) {
    const all = [...this.#options.values()];
    const matches = new Set(wanted ? all.filter(({ text }) => text.includes(wanted)) : []);
    for (const option of all) option.button.toggleAttribute("data-match", matches.has(option));
    const parts = [[], [], [], [], [], []];
    const rank = (option) => {
      const out = Number(!this.#available.has(option.value));
      if (all.length <= LONG) return 4;
      if (option.value === this.#chosen) return 0;
      if (option.value.toLowerCase() === wanted) return 1;
      return (matches.has(option) ? 2 : 4) + out;
    };
    for (const option of all) parts[rank(option)].push(option);
    const groups = new Map([[undefined, []]]);
    for (const option of parts[4]) {
      const group = option.group ?? undefined;
      if (!groups.has(group)) groups.set(group, []);
      groups.get(group).push(option);
    }
    const grouped = [...groups].flatMap(([name, own]) => (name ? [name, ...own] : own));
    const rest = groups.size > 1 && parts[5].length ? ["Not available"] : [];
    this.#lay([...parts.slice(0, 4).flat(), ...grouped, ...rest, ...parts[5]]);
    return this.#text.includes(wanted) || matches.size > 0;
  }

  // Takes options, and headings as text.
  #lay(order) {
    if (order.length === this.#shown.length && order.every((each, i) => each === this.#shown[i])) {
      return;
    }
    this.#shown = order;
    const focused = this.#list.contains(document.activeElement) && document.activeElement;
    const laid = document.createDocumentFragment();
    for (const each of order) laid.append(each.button ?? element("h3", {}, each));
    this.#list.replaceChildren(laid);
    this.#list.scrollTop = 0;
    this.#setTabStop(this.#list.querySelector("button"));
    if (focused) focused.focus({ preventScroll: true });
  }

  // An attribute is one stop for the tab key, and the arrows move within it.
  #setTabStop(button) {
    this.#list.querySelector('[tabindex="0"]')?.setAttribute("tabindex", -1);
    button?.setAttribute("tabindex", 0);
  }

  #moveFocus(event) {
    const all = [...this.#list.querySelectorAll("button")];
    const at = all.indexOf(event.target);
    const moves = { ArrowLeft: at - 1, ArrowUp: at - 1, ArrowRight: at + 1, ArrowDown: at + 1 };
    const to = { ...moves, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    all.at(to % all.length).focus();
  }
}
