// Amounts arrive as decimal text, all with the same number of places, and never become floats.

import { byId, element } from "./elements.js";

const SIGNS = { EUR: "€", GBP: "£" };
const units = (amount) => BigInt(amount.replace(".", ""));
const places = (amount) => amount.split(".")[1]?.length ?? 0;

function written(number, decimals, currency) {
  const size = number < 0n ? -number : number;
  const scale = 10n ** BigInt(decimals);
  const fraction = decimals ? `.${String(size % scale).padStart(decimals, "0")}` : "";
  const digits = (size / scale).toLocaleString("en") + fraction;
  const sign = SIGNS[currency] ?? currency ?? "";
  return (number < 0n ? "−" : "") + (sign.length > 1 ? `${digits} ${sign}` : sign + digits);
}

export const money = (amount, currency) => written(units(amount), places(amount), currency);

// By how much a total differs from the least one now, or nothing.
export function difference(total, { least, currency }) {
  const more = units(total) - units(least);
  return more ? (more > 0n ? "+" : "") + written(more, places(total), currency) : "";
}

function line(text, amount, currency) {
  const cells = [text, money(amount, currency)].map((each) => element("td", {}, each));
  return element("tr", {}, ...cells);
}

export function showPrices(prices) {
  byId("total").hidden = byId("quote").hidden = !prices;
  if (!prices) return;
  const { least, greatest, currency, items } = prices;
  const ends = [...new Set([least, greatest])].map((each) => money(each, currency));
  byId("total").textContent = ends.join(" to ");
  const what = least === greatest ? "Price" : "Cheapest product";
  byId("least").textContent = `${what}: ${ends[0]}`;
  const label = ({ choices, table }) =>
    Object.entries(choices).map(([name, value]) => `${name}: ${value}`).join(", ") || table;
  const lines = items.map((item) => line(label(item), item.price, currency));
  byId("items").replaceChildren(...lines, line("Total", least, currency));
}
