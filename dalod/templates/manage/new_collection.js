// Starting a collection: show a specification's withholding rule only while that specification is chosen.
{
  const chooser = document.querySelector(".guide select[name=mapping]");
  const showRules = () => {
    for (const rule of document.querySelectorAll("[data-rule-of]")) {
      rule.hidden = rule.dataset.ruleOf !== chooser.value;
    }
  };
  if (chooser) {
    chooser.addEventListener("change", showRules);
    showRules();
  }
}
