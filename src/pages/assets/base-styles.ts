/** Colours, text, buttons and fields. */
export const baseStyles = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f7f7f8, #0c0c0e);
  --surface: light-dark(#ffffff, #151518);
  --raised: light-dark(#ffffff, #1e1e23);
  --well: light-dark(#f2f2f4, #232328);
  --line: light-dark(#e6e6ea, #29292f);
  --edge: light-dark(#d2d2d9, #3d3d46);
  --ink: light-dark(#18181b, #f1f1f4);
  --muted: light-dark(#60606b, #a3a3ae);
  --highlight: light-dark(var(--accent), color-mix(in oklab, var(--accent) 65%, white));
  --good: light-dark(#13692f, #6fdc97);
  --good-wash: light-dark(#e6f6eb, #12281b);
  --warn: light-dark(#855000, #f3c361);
  --warn-wash: light-dark(#fdf3d8, #2e2410);
  --bad: light-dark(#b42318, #ff9b93);
  --bad-wash: light-dark(#fdecea, #341816);
  --info: light-dark(#1d4fb8, #9cbcff);
  --info-wash: light-dark(#e9f0fe, #16223d);
  --shadow: 0 1px 2px rgb(0 0 0 / 5%);
  --lift: 0 1px 2px rgb(0 0 0 / 5%), 0 12px 32px -8px rgb(0 0 0 / 14%);
}

* { box-sizing: border-box; margin: 0; }
[hidden] { display: none !important; }

body {
  background: var(--page);
  color: var(--ink);
  font: 0.875rem/1.5 Inter, system-ui, -apple-system, "Segoe UI", sans-serif;
  overflow-wrap: anywhere;
  -webkit-font-smoothing: antialiased;
}

h1 { font-size: 1.375rem; font-weight: 600; line-height: 1.3; letter-spacing: -0.02em; }
h2 { font-size: 0.9375rem; font-weight: 600; letter-spacing: -0.01em; }
strong { font-weight: 550; }
small { font-size: 0.8125rem; }
a { color: inherit; text-decoration-color: var(--edge); text-underline-offset: 3px; }
a:hover { text-decoration-color: currentColor; }
code, pre, .mono { font: 0.8125rem/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
pre { white-space: pre-wrap; }
svg, img { flex: none; }
summary { cursor: pointer; color: var(--muted); }
:focus-visible { outline: 2px solid var(--highlight); outline-offset: 2px; }

.muted { color: var(--muted); }
.clip { display: block; min-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }
.spread { justify-content: space-between; }
.unseen, .skip:not(:focus) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.skip:focus { position: fixed; z-index: 3; top: 8px; left: 8px; }

button, input, select, textarea { color: inherit; font: inherit; }
button { padding: 0; border: 0; background: none; cursor: pointer; }

.button {
  display: inline-flex; align-items: center; justify-content: center; gap: 6px;
  min-height: 36px; padding: 6px 14px;
  border: 1px solid var(--edge); border-radius: 8px;
  background: var(--raised); box-shadow: var(--shadow);
  font-weight: 500; text-decoration: none; overflow-wrap: normal;
}
.button:hover { background: var(--well); }
.button.primary { border-color: rgb(128 128 128 / 20%); background: var(--accent); color: var(--on-accent); }
.button.primary:hover { box-shadow: 0 0 0 3px color-mix(in srgb, var(--accent) 25%, transparent); }
.danger { color: var(--bad); }
.button.danger:hover { background: var(--bad-wash); }
.link { text-decoration: underline var(--edge); text-underline-offset: 3px; min-height: 24px; }

.field { display: grid; grid-template-columns: minmax(0, 1fr); align-content: start; gap: 6px; text-align: start; }
.field > label, legend { font-weight: 500; }
.fields { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: 16px; }
fieldset { min-width: 0; padding: 0; border: 0; }
legend { padding: 0; }

input:not([type=checkbox]), select, textarea {
  width: 100%; min-height: 36px; padding: 6px 11px;
  border: 1px solid var(--edge); border-radius: 8px;
  background: var(--surface); outline-offset: -1px;
}
input:focus-visible, select:focus-visible, textarea:focus-visible { outline-offset: -1px; }
textarea { resize: vertical; }

select {
  appearance: none; padding-right: 32px;
  background:
    linear-gradient(45deg, transparent 50%, var(--muted) 50%) right 17px center / 4px 4px no-repeat,
    linear-gradient(135deg, var(--muted) 50%, transparent 50%) right 13px center / 4px 4px no-repeat,
    var(--surface);
}

::placeholder { color: light-dark(#74747f, #8b8b96); }
[aria-invalid=true]:is(input, select, textarea) { border-color: var(--bad); }
input[type=file] { padding: 10px; border-style: dashed; color: var(--muted); }
input[type=checkbox] { width: 16px; height: 16px; accent-color: var(--accent); }

::file-selector-button {
  margin-right: 12px; padding: 4px 10px;
  border: 1px solid var(--edge); border-radius: 6px;
  background: var(--raised); color: var(--ink); font: inherit; font-weight: 500; cursor: pointer;
}

.choices { display: grid; grid-template-columns: repeat(auto-fill, minmax(200px, 1fr)); gap: 4px 16px; margin-top: 8px; }
.choices label { display: flex; align-items: center; gap: 8px; min-height: 28px; }
.choices input { flex: none; }
.bounded { max-height: 338px; margin-inline: -4px; padding-inline: 4px; overflow: auto; }
input.code { font-size: 1.5rem; font-variant-numeric: tabular-nums; letter-spacing: 0.3em; text-align: center; }

@media (max-width: 760px) {
  /* Phones zoom in on a field with smaller text. */
  input, select, textarea { font-size: 1rem; }
}
`;
