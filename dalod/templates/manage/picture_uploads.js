// Uploading many pictures. Each file goes in small pieces, so no request meets a server's or a proxy's size limit.
// After an interruption, pressing the button again goes on from the last piece that arrived.
{
  const form = document.getElementById("picture-upload");
  const PIECE = 8 << 20, AT_ONCE = 3;
  const sent = new WeakMap(); // How many bytes of each file the server has.
  let sending = false;

  const sendFile = async (file, token, report) => {
    while (!sent.has(file) || sent.get(file) < file.size) {
      const offset = sent.get(file) ?? 0, body = new FormData();
      const fields = { token, offset, name: file.webkitRelativePath || file.name, piece: file.slice(offset, offset + PIECE) };
      for (const [name, value] of Object.entries(fields)) body.append(name, value);
      const response = await fetch(form.dataset.pieces, { method: "POST", body, headers: { "X-Requested-With": "fetch" } });
      const answer = await response.json();
      if (!response.ok) throw answer;
      sent.set(file, answer.wanted ? Math.min(offset + PIECE, file.size) : file.size);
      report();
    }
  };

  form?.addEventListener("submit", async (event) => {
    const inputs = all("[type=file]", form), files = inputs.flatMap((input) => [...input.files]);
    if (!files.length) return;
    event.preventDefault();
    event.stopPropagation();
    const [button, line, problem] = ["button", ".sending", "[role=alert]"].map((each) => form.querySelector(each));
    const bar = line.querySelector("progress"), waiting = [...files];
    const report = () => {
      bar.max = files.reduce((sum, file) => sum + file.size, 0);
      bar.value = files.reduce((sum, file) => sum + (sent.get(file) ?? 0), 0);
      line.querySelector("output").value = `${files.filter((file) => sent.get(file) === file.size).length} / ${files.length}`;
    };
    sending = button.disabled = problem.hidden = true;
    line.hidden = false;
    report();
    const token = (await fetchFromServer(document.body.dataset.token))?.token ?? "";
    const results = await Promise.allSettled(Array.from({ length: AT_ONCE }, async () => {
      while (waiting.length) await sendFile(waiting.shift(), token, report);
    }));
    const failure = results.find((result) => result.status === "rejected");
    sending = button.disabled = false;
    if (failure) {
      problem.textContent = failure.reason?.problem ?? form.dataset.failed;
      problem.hidden = false;
      return;
    }
    for (const input of inputs) input.value = "";
    bar.removeAttribute("value");
    form.requestSubmit();
  });
  addEventListener("beforeunload", (event) => sending && event.preventDefault());
}
