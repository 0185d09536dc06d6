// The workbench's forms. The server does all the checking. This script asks for it early, and shows the answers.
// It holds no wording: any text comes from the page, in the page's language.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const entry = document.querySelector("form.entry");
let unsaved = entry?.hasAttribute("data-unsaved");

// Return the server's answer as JSON or text, or null if the session has ended or the server is down.
// Only submitting a form reports that to the user.
async function fetchFromServer(address, form, more = {}) {
  const body = form && new URLSearchParams([...new FormData(form), ...Object.entries(more)]);
  const options = { method: form ? "POST" : "GET", body, headers: { "X-Requested-With": "fetch" } };
  const response = await fetch(address, options).catch(() => null);
  if (!response?.ok) return null;
  return response.headers.get("Content-Type").includes("json") ? response.json() : response.text();
}

// Return a function that calls `work` once typing pauses. `isLatest` tells it whether its answer is still wanted.
function debounce(work, delay = 300) {
  let timer, turn = 0;
  return (...given) => {
    const own = ++turn;
    clearTimeout(timer);
    timer = setTimeout(() => work(() => own === turn, ...given), delay);
  };
}

// Sending: make sure of the session first, so that no typing is lost to a login page.
document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (form.method !== "post" || form.hasAttribute("data-anonymous")) return;
  if (form.dataset.state === "ready") {
    form.dataset.state = "sent";
    if (form === entry) unsaved = false;
    return;
  }
  event.preventDefault();
  if (form.dataset.state || (submitter?.dataset.confirm && !confirm(submitter.dataset.confirm))) return;
  form.dataset.state = "asking";
  const answer = await fetchFromServer(document.body.dataset.token);
  if (!answer) {
    delete form.dataset.state;
    document.getElementById("ended").showModal();
    return;
  }
  for (const field of all("[name=token]")) field.value = answer.token;
  form.dataset.state = "ready";
  form.requestSubmit(submitter);
  // A second click does nothing, unless the page is still here a good while later.
  setTimeout(() => delete form.dataset.state, form.dataset.state === "sent" ? 20000 : 0);
});
addEventListener("pageshow", () => all("form").forEach((form) => delete form.dataset.state));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

// Repetitions, drop-downs and uploads.
document.addEventListener("click", ({ target }) => {
  const adding = target.closest("[data-add]"), removing = target.closest("[data-remove]");
  if (adding) addOne(adding.closest(".slot, .repeats")).querySelector("input, select, textarea")?.focus();
  if (removing) {
    const part = removing.closest(".control, .repetition"), list = part.parentElement;
    const typed = part.matches(".repetition") && all("input, select, textarea", part).some((each) => each.value);
    if (typed && !confirm(removing.dataset.confirm)) return;
    part.remove();
    if (!list.children.length) addOne(list.parentElement);
    list.dispatchEvent(new Event("input", { bubbles: true }));
  }
  if (target.matches(".caption span")) target.closest(".slot").querySelector("input, select, textarea")?.focus();
});

function addOne(owner) {
  const button = owner.querySelector(":scope > [data-add], :scope > .caption > [data-add]");
  const list = owner.querySelector(":scope > .repeated"), blank = owner.querySelector(":scope > template");
  list.insertAdjacentHTML("beforeend", blank.innerHTML.replaceAll(`${button.dataset.add}.`, `${button.dataset.next++}.`));
  narrowChoices();
  return list.lastElementChild;
}

function showOther(select) {
  const other = select.parentElement.querySelector(".other");
  if (other) other.hidden = other.disabled = !select.selectedOptions[0].hasAttribute("data-other");
  return other;
}

// A dependent drop-down offers the terms under its parent's choice, in the nearest repetition.
function narrowChoices(changed) {
  for (const select of all("select[data-depends]")) {
    let parents = [];
    for (let around = select; around && !parents.length; around = around.parentElement) {
      parents = all(`[data-field="${CSS.escape(select.dataset.depends)}"] select`, around);
    }
    const chosen = parents.filter((each) => each.selectedIndex > 0).map((each) => each.selectedOptions[0].text);
    for (const option of all("option[data-under]", select)) {
      const fits = !chosen.length || option.dataset.under.split("\n").some((label) => chosen.includes(label));
      if (!fits && option.selected && parents.includes(changed)) {
        select.selectedIndex = 0;
        narrowChoices(select);
      }
      option.hidden = option.disabled = !fits && !option.selected;
    }
  }
}
narrowChoices();

document.addEventListener("input", ({ target }) => {
  if (target.matches(".control select")) {
    showOther(target)?.focus();
    narrowChoices(target);
  }
  if (target.matches("[data-limit]")) {
    target.setCustomValidity(target.files[0]?.size > target.dataset.limit ? target.dataset.tooLarge : "");
  }
});

// A record's form.
if (entry) {
  const address = entry.dataset.collection, verdict = document.getElementById("verdict");
  const visited = new WeakSet(), typedIn = new WeakSet();
  const named = (name) => entry.querySelector(`[name="${CSS.escape(name)}"]`);
  const slotOf = (name) => named(name)?.closest(".slot") ?? entry.querySelector(`[data-field="${CSS.escape(name)}"]`);

  const reveal = (slot) => {
    slot.closest("details")?.setAttribute("open", "");
    slot.scrollIntoView({ block: "center" });
    slot.querySelector("input, select, textarea")?.focus({ preventScroll: true });
  };

  const placeFindings = () => {
    all(".remarks", entry).forEach((remarks) => remarks.replaceChildren());
    all("[aria-invalid]", entry).forEach((control) => control.removeAttribute("aria-invalid"));
    all(".outline a", entry).forEach((link) => link.removeAttribute("class"));
    for (const item of all("[data-control]", verdict)) {
      const slot = slotOf(item.dataset.control);
      // Nobody wants to be told of a field that they have not come to yet.
      const isEarly = item.hasAttribute("data-absent") && !entry.hasAttribute("data-tried") && !visited.has(slot);
      item.classList.toggle("early", isEarly);
      if (!slot || isEarly) continue;
      const remark = Object.assign(document.createElement("p"), { className: item.className, textContent: item.textContent });
      slot.querySelector(".remarks").append(remark);
      if (item.matches(".error")) {
        all("input, select, textarea", slot).forEach((control) => control.setAttribute("aria-invalid", "true"));
        entry.querySelector(`.outline [href="#${slot.closest(".part").id}"]`)?.classList.add("error");
      }
    }
  };

  const check = debounce(async (isLatest) => {
    const html = await fetchFromServer(`${address}/check`, entry);
    if (html && isLatest()) {
      verdict.innerHTML = html;
      placeFindings();
      entry.dispatchEvent(new Event("checked"));
    }
  });

  const suggest = debounce(async (isLatest, control) => {
    const found = await fetchFromServer(`${address}/suggest`, entry, { control: control.name });
    if (found && isLatest()) control.list.replaceChildren(...found.map((text) => new Option("", text)));
  }, 120);

  // What somebody typed here is never overwritten: if the calendars then disagree, a finding says so.
  const fillOtherCalendar = async (control) => {
    const found = Object.entries((await fetchFromServer(`${address}/calendar`, entry, { control: control.name })) ?? {});
    const others = found.map(([name, text]) => [named(name), text]).filter(([other]) => other);
    if (others.some(([other]) => typedIn.has(other) && other.value)) return;
    for (const [other, text] of others) other.value = text;
    check();
  };
  const waiting = new Map();

  entry.addEventListener("input", ({ target }) => {
    unsaved = true;
    typedIn.add(target);
    if (target.list) suggest(target);
    if (target.hasAttribute("data-calendar")) {
      const date = target.closest(".slots");
      if (!waiting.has(date)) waiting.set(date, debounce((_, control) => fillOtherCalendar(control)));
      waiting.get(date)(target);
    }
    check();
  });
  entry.addEventListener("recheck", () => check());
  entry.addEventListener("focusin", ({ target }) => {
    target.list?.replaceChildren();
    if (target.list) suggest(target);
  });
  entry.addEventListener("focusout", ({ target }) => {
    const slot = target.closest(".slot");
    if (slot && !visited.has(slot)) {
      visited.add(slot);
      check();
    }
  });
  // Enter also ends an input method's word, and must not publish half a record.
  entry.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input") && !event.isComposing) event.preventDefault();
  });
  entry.addEventListener("click", ({ target }) => {
    const slot = slotOf(target.closest("[data-control]")?.dataset.control ?? "");
    if (slot) reveal(slot);
    if (target.matches(".outline a")) document.querySelector(target.hash).setAttribute("open", "");
  });

  placeFindings();
  const first = entry.querySelector("[aria-invalid]");
  if (first && !document.querySelector(".notice.warning")) reveal(first.closest(".slot"));
}

// The specification editor.
const panel = document.querySelector("form[data-effect]");
if (panel) {
  let rule = panel.querySelector("[name=new-value]");
  const showEffect = debounce(async (isLatest) => {
    const html = panel.checkValidity() && (await fetchFromServer(panel.dataset.effect, panel));
    if (html && isLatest()) {
      document.getElementById("effect").innerHTML = html;
      narrowChoices();
      centre(".specimen .part", ".marked");
    }
  });
  panel.addEventListener("focusin", ({ target }) => (rule = target.matches("textarea") ? target : rule));
  panel.addEventListener("input", ({ target }) => {
    if (target.matches("[data-insert]") && target.value) {
      rule.setRangeText(`{${target.value}}`, rule.selectionStart, rule.selectionEnd, "end");
      target.value = "";
      rule.focus();
    }
    showEffect();
  });
}

// Scroll a box so that an element is in its middle. The page stays where it is.
function centre(boxSelector, selector) {
  const box = document.querySelector(boxSelector), wanted = box?.querySelector(selector);
  if (wanted) box.scrollTop += wanted.getBoundingClientRect().top - box.getBoundingClientRect().top - box.clientHeight / 2;
}
centre(".tree", "[aria-current]");
centre(".specimen .part", ".marked");
