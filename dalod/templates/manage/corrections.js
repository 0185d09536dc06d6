// The list of records: keep each record's box, the page's box and "all found" in step.
{
  document.addEventListener("change", ({ target }) => {
    const form = target.closest(".choosing");
    if (!form || target.type !== "checkbox") return;
    const boxes = [...form.querySelectorAll("[name=serials]")];
    const page = form.querySelector("[data-tick-page]"), found = form.querySelector("[name=all]");
    if (target === page || target === found) boxes.forEach((box) => (box.checked = target.checked));
    page.checked = boxes.every((box) => box.checked);
    page.indeterminate = !page.checked && boxes.some((box) => box.checked);
    if (!page.checked) found.checked = false;
  });
}
