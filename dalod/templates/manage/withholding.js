// In the form for a withholding rule, offer the terms of the chosen field's code list.
{
  const field = document.querySelector("select[name=withhold-field]");
  const showTerms = () => {
    for (const terms of document.querySelectorAll("[data-terms-of]")) terms.hidden = terms.dataset.termsOf !== field.value;
  };
  if (field) {
    field.addEventListener("input", showTerms);
    showTerms();
  }
}
