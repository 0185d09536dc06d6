// A record's fields that link to an authority: suggested entries, filling in, and the note under each value.
if (entry?.querySelector("[data-authority]")) {
  const list = Object.assign(document.createElement("ul"), { id: "entry-choices", className: "entry-choices" });
  list.setAttribute("role", "listbox");
  let control, choices = [], active = -1;
  const filledBy = new WeakMap();
  const boxes = (slot) => all("input, select, textarea", slot);

  const close = () => {
    list.remove();
    control?.setAttribute("aria-expanded", "false");
    control?.removeAttribute("aria-activedescendant");
    active = -1;
  };

  const offer = debounce(async (isLatest, asking) => {
    const found = await fetchFromServer(`${entry.dataset.collection}/entries`, entry, { control: asking.name });
    if (!isLatest() || asking !== document.activeElement) return;
    close();
    [control, choices] = [asking, found ?? []];
    if (!choices.length) return;
    list.replaceChildren(...choices.map((choice, index) => {
      const item = Object.assign(document.createElement("li"), { id: `entry-choice-${index}`, textContent: choice.name });
      item.setAttribute("role", "option");
      item.append(" ", Object.assign(document.createElement("small"), { textContent: choice.about || choice.id }));
      return item;
    }));
    control.parentElement.append(list);
    control.setAttribute("aria-expanded", "true");
    list.scrollIntoView({ block: "nearest" });
  }, 120);

  const put = (slot, text) => {
    let [box] = boxes(slot);
    if (box.matches("select")) {
      const option = [...box.options].find((each) => each.text === text) ?? box.querySelector("[data-other]");
      if (!option) return;
      option.selected = true;
      const other = showOther(box);
      if (other && !other.hidden) (box = other).value = text;
    } else box.value = text;
    box.classList.toggle("filled-in", Boolean(text));
  };

  // Only empty fields of the same repetition are filled, and only if the picked name is its field's one value.
  const fillIn = (fills) => {
    if (boxes(control.closest(".slot")).some((each) => each !== control && each.value)) return;
    // What an earlier pick filled in is about somebody else, unless it was edited since.
    for (const slot of filledBy.get(control) ?? []) {
      if (!slot.querySelector(".filled-in")) continue;
      for (const box of boxes(slot)) {
        box.classList.remove("filled-in");
        box.value = "";
        if (box.matches("select")) showOther(box);
      }
    }
    filledBy.set(control, []);
    const around = control.closest(".repetition") ?? entry;
    for (const together of fills) {
      const slots = Object.keys(together).map((name) => around.querySelector(`[data-field="${CSS.escape(name)}"]`));
      if (slots.every((slot) => slot && boxes(slot).length && boxes(slot).every((each) => !each.value))) {
        for (const slot of slots) put(slot, together[slot.dataset.field]);
        filledBy.get(control).push(...slots);
      }
    }
  };

  const pick = (index) => {
    control.value = choices[index].text;
    fillIn(choices[index].fills);
    close();
    entry.dispatchEvent(new Event("input"));
  };

  const placeNotes = () => {
    for (const note of all("#verdict [data-note-of]")) {
      const named = entry.querySelector(`[name="${CSS.escape(note.dataset.noteOf)}"]`);
      named?.closest(".slot").querySelector(".remarks").append(note.cloneNode(true));
    }
  };

  for (const type of ["input", "click"]) {
    entry.addEventListener(type, ({ target }) => target.matches("[data-authority]") && offer(target));
  }
  entry.addEventListener("input", ({ target }) => target.classList.remove("filled-in"));
  entry.addEventListener("focusout", close);
  entry.addEventListener("keydown", (event) => {
    if (!event.target.matches("[data-authority]") || event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!list.isConnected) return step && offer(event.target);
    if (event.key === "Escape") close();
    if (event.key === "Enter" && active >= 0) pick(active);
    if (!step) return;
    event.preventDefault();
    active = (Math.max(active, step < 0 ? 0 : -1) + step + choices.length) % choices.length;
    [...list.children].forEach((item, index) => item.setAttribute("aria-selected", index === active));
    list.children[active].scrollIntoView({ block: "nearest" });
    control.setAttribute("aria-activedescendant", list.children[active].id);
  });
  // The focus stays in the box, or the list would close before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", ({ target }) => target.closest("li") && pick([...list.children].indexOf(target.closest("li"))));
  entry.addEventListener("checked", placeNotes);
  // An entry may have been added in another tab.
  addEventListener("focus", () => entry.dispatchEvent(new Event("recheck")));
  placeNotes();
}
