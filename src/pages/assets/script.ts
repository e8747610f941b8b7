/** Only conveniences: every page works without it. */
export const script = `
// A reload then fetches the page afresh, where it would have sent the form a second time.
history.replaceState(null, "", location.href);

for (const button of document.querySelectorAll("[data-copy]")) {
  const field = document.getElementById(button.dataset.copy);

  button.hidden = false;
  button.focus();

  button.addEventListener("click", async () => {
    field.select();
    await navigator.clipboard.writeText(field.value);
    button.textContent = "Copied";
  });
}

const dialog = document.getElementById("confirmation");
let confirmed = null;
let sentAt = -Infinity;

function askFirst(form, submitter) {
  dialog.querySelector("h2").textContent = submitter.textContent;
  dialog.querySelector("p").textContent = submitter.dataset.confirm;
  dialog.returnValue = "";

  dialog.onclose = () => {
    if (dialog.returnValue !== "yes") return;

    confirmed = submitter;
    form.requestSubmit(submitter);
  };

  dialog.showModal();
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter, timeStamp } = event;

  if (form.getAttribute("method") !== "post") return;

  if (submitter?.dataset.confirm && submitter !== confirmed) {
    event.preventDefault();
    askFirst(form, submitter);
  } else if (timeStamp - sentAt < 1000) {
    // The second half of a double click.
    event.preventDefault();
  } else {
    confirmed = null;
    sentAt = timeStamp;
  }
});
`;
