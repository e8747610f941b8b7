/** The parts in `ui/`, and the chart. */
export const componentStyles = `
.panel { border: 1px solid var(--line); border-radius: 12px; background: var(--surface); box-shadow: var(--shadow); }
.panel > .stack { padding: 20px; }
.panel > footer { display: flex; flex-wrap: wrap; justify-content: end; gap: 8px; padding: 12px 20px; border-top: 1px solid var(--line); }

.banner { display: flex; gap: 10px; padding: 11px 14px; border-radius: 10px; text-align: start; }
.banner svg { margin-top: 2px; }
.badge { display: inline-block; padding: 2px 8px; border-radius: 99px; font-size: 0.75rem; font-weight: 500; white-space: nowrap; }
.plain { background: var(--well); color: var(--muted); }
.good { background: var(--good-wash); color: var(--good); }
.warn { background: var(--warn-wash); color: var(--warn); }
.bad { background: var(--bad-wash); color: var(--bad); }
.info { background: var(--info-wash); color: var(--info); }

.avatar {
  display: grid; flex: none; place-items: center; width: 32px; height: 32px; border-radius: 50%;
  background: light-dark(oklch(0.93 0.045 var(--hue)), oklch(0.33 0.06 var(--hue)));
  color: light-dark(oklch(0.4 0.11 var(--hue)), oklch(0.9 0.06 var(--hue)));
  font-size: 0.8125rem; font-weight: 600;
}
.avatar.square { border-radius: 25%; }
.hue-0 { --hue: 25; } .hue-1 { --hue: 75; } .hue-2 { --hue: 150; }
.hue-3 { --hue: 215; } .hue-4 { --hue: 275; } .hue-5 { --hue: 330; }
.identity { display: flex; align-items: center; gap: 10px; min-width: 0; text-align: start; }
.identity > span:last-child { min-width: 0; line-height: 1.35; }
.emblem { display: grid; place-items: center; width: 48px; height: 48px; border-radius: 50%; }
.emblem svg { width: 22px; height: 22px; }

.quote { padding: 12px 14px; border-radius: 10px; background: var(--well); text-align: start; white-space: pre-wrap; }
.facts { text-align: start; }
.facts > div { display: flex; justify-content: space-between; gap: 20px; padding: 10px 0; border-top: 1px solid var(--line); }
.facts > div:last-child { padding-bottom: 0; }
.facts dt { flex: none; color: var(--muted); }
.facts dd { min-width: 0; font-weight: 500; text-align: end; text-wrap: balance; }
.copy { display: flex; gap: 8px; }
.revealed { border-color: var(--highlight); }

table { width: 100%; border-collapse: collapse; }
th { color: var(--muted); font-size: 0.75rem; font-weight: 500; text-align: start; white-space: nowrap; }
th, td { padding: 10px 12px; }
:is(th, td):first-child { padding-left: 20px; }
:is(th, td):last-child { padding-right: 20px; }
td { border-top: 1px solid var(--line); white-space: nowrap; }
td:first-child { width: 100%; max-width: 0; }
td.prose { min-width: 260px; white-space: normal; }
td.prose small { display: block; margin-top: 2px; }
td:not(:first-child) .clip { max-width: 170px; }
td:has(> .more) { padding-block: 0; padding-left: 0; }
.empty { display: grid; justify-items: center; gap: 6px; padding: 48px 20px; text-align: center; }
.empty .emblem { margin-bottom: 8px; }
.empty p { max-width: 46ch; }

.tabs { display: flex; flex-wrap: wrap; gap: 2px; }
.tabs a { padding: 6px 11px; border-radius: 8px; color: var(--muted); font-weight: 500; text-decoration: none; }
.tabs a:hover { color: var(--ink); }
.tabs [aria-current] { background: var(--line); color: var(--ink); }
.search { display: flex; flex: 0 1 300px; gap: 8px; }

.more { display: grid; place-items: center; width: 32px; height: 32px; border-radius: 8px; color: var(--muted); }
.more:hover { background: var(--well); color: var(--ink); }
.menu, dialog { border: 1px solid var(--edge); border-radius: 12px; background: var(--raised); box-shadow: var(--lift); color: inherit; }
.menu { width: 240px; max-height: 70vh; margin: auto; padding: 5px; }
.menu :is(a, button) {
  display: flex; align-items: center; gap: 8px; width: 100%; padding: 7px 10px;
  border-radius: 7px; text-align: start; text-decoration: none; outline-offset: -2px;
}
.menu :is(a, button):hover { background: var(--well); }
.menu [aria-current] svg { margin-left: auto; }
.menu hr { margin: 5px -5px; border: 0; border-top: 1px solid var(--line); }

@supports (position-area: bottom) {
  .menu { inset: auto; margin: 4px 0; position-area: bottom span-left; position-try-fallbacks: flip-block, flip-inline, flip-block flip-inline; }
  .sidebar .menu { position-area: bottom span-right; }
}

dialog { width: 420px; margin: auto; padding: 24px; }
dialog::backdrop { background: rgb(0 0 0 / 45%); }
dialog .row { justify-content: end; }

.overview { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); gap: 16px; }
.overview .stack { gap: 8px; }
.overview h2 { color: var(--muted); font-size: 0.8125rem; font-weight: 500; letter-spacing: 0; }
.figure { font-size: 1.625rem; font-weight: 600; line-height: 1.2; letter-spacing: -0.02em; }
.figure small { font-size: 0.875rem; font-weight: 400; letter-spacing: 0; }
.meter { width: 100%; height: 8px; margin-block: 8px; border-radius: 4px; background: var(--well); }
.chart { width: 100%; height: 64px; }
.faint { fill: color-mix(in srgb, var(--highlight) 35%, var(--surface)); }
.solid { fill: var(--highlight); }
.idle { fill: var(--line); }
.key { display: inline-flex; align-items: center; gap: 6px; color: var(--muted); }
.key + .key { margin-left: 12px; }

@media (max-width: 760px) {
  .overview { grid-template-columns: minmax(0, 1fr); }
  .search { flex-grow: 1; }
  .panel > .stack { padding: 16px; }
  .panel > footer { padding-inline: 16px; }
  .tabs { gap: 0; }
  .tabs a { padding-inline: 5px; font-size: 0.8125rem; }

  /* Each row becomes a card, with its first cell as the heading. */
  table, tbody { display: block; }
  thead { display: none; }
  tbody tr { position: relative; display: flex; flex-wrap: wrap; align-items: center; gap: 6px 14px; padding: 12px 16px; }
  tbody tr + tr { border-top: 1px solid var(--line); }
  tbody td:nth-child(n) { min-width: 0; padding: 0; border: 0; font-size: 0.8125rem; }
  tbody td:first-child { max-width: none; font-size: inherit; }
  tr:has(.more) td:first-child { padding-right: 32px; }
  td:empty { display: none; }
  td[data-label] { display: flex; gap: 4px; }
  td[data-label]::before { content: attr(data-label); color: var(--muted); }
  td:has(> .more) { position: absolute; top: 12px; right: 8px; }
}
`;
