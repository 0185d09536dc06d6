// The pictures of a record's form. Each file is sent as soon as it is chosen, and the server answers with its row.
{
  const part = document.getElementById("form-pictures");
  if (part) {
    const [list, chooser, line, problems] = ["ol", "[type=file]", ".arriving", "[aria-live]"].map((each) => part.querySelector(each));
    const bar = line.querySelector("progress"), waiting = [];
    const changed = () => list.dispatchEvent(new Event("input", { bubbles: true }));

    // Resolve to the server's answer, which has a `row` or a `problem`.
    const send = async (file) => {
      const request = new XMLHttpRequest(), body = new FormData();
      body.append("token", (await fetchFromServer(document.body.dataset.token))?.token ?? "");
      body.append("file", file);
      request.open("POST", part.dataset.address);
      request.setRequestHeader("X-Requested-With", "fetch");
      request.responseType = "json";
      request.upload.onprogress = ({ loaded, total }) => (loaded < total ? (bar.value = loaded / total) : bar.removeAttribute("value"));
      await new Promise((resolve) => {
        request.onloadend = resolve;
        request.send(body);
      });
      return request.response ?? { problem: request.status === 413 ? part.dataset.tooLarge : part.dataset.failed };
    };

    const addOneFile = async (file) => {
      const { row, problem } = await send(file);
      const added = row && Object.assign(document.createElement("template"), { innerHTML: row }).content.firstElementChild;
      const twin = added && list.querySelector(`[data-image="${added.dataset.image}"]`);
      if (twin) twin.querySelector("[name^=removed]").checked = false;
      if (added && !twin) return list.append(added);
      const notice = Object.assign(document.createElement("p"), { className: `notice ${twin ? "info" : "error"}` });
      notice.append(Object.assign(document.createElement("b"), { textContent: file.name }), " ", problem ?? part.dataset.repeated);
      problems.append(notice);
    };

    // The form cannot be saved while files are on their way, since it would be saved without them.
    const setBusy = (isBusy) => {
      line.hidden = !isBusy;
      for (const button of all("[name=do]", entry)) button.disabled = isBusy;
    };

    const addFiles = async (files) => {
      waiting.push(...[...files].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true })));
      if (!line.hidden || !waiting.length) return;
      problems.replaceChildren();
      unsaved = true;
      setBusy(true);
      for (let done = 0; waiting.length; done++) {
        line.querySelector("output").value = `${done + 1} / ${done + waiting.length}`;
        await addOneFile(waiting.shift());
        changed();
      }
      setBusy(false);
    };

    chooser.addEventListener("change", () => {
      addFiles(chooser.files);
      chooser.value = "";
    });
    part.addEventListener("click", ({ target }) => {
      if (target.matches("[data-choose]")) chooser.click();
      if (!target.dataset.shift) return;
      // The neighbour moves instead of the row, so that the button keeps the focus.
      const row = target.closest("li");
      if (target.dataset.shift === "earlier") row.after(row.previousElementSibling ?? "");
      else row.before(row.nextElementSibling ?? "");
      row.scrollIntoView({ block: "nearest" });
      changed();
    });

    // A file may be dropped anywhere on the page. The browser would otherwise leave the form to show the file.
    for (const type of ["dragover", "dragleave", "drop"]) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        part.classList.toggle("dropping", type === "dragover");
        if (type !== "drop") return;
        addFiles(event.dataTransfer.files);
        line.scrollIntoView({ block: "center" });
      });
    }

    entry.addEventListener("checked", () => {
      const restricted = all("#verdict [data-by-rule]").map((each) => each.dataset.byRule);
      for (const row of list.children) row.querySelector(".by-rule").hidden = !restricted.includes(row.dataset.image);
    });
  }
}
