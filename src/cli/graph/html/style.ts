export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --panel: #f6f8fa; --text: #1f2328; --soft: #59636e; --edge: #d1d9e0;
  --red: #cf222e; --pink: #ffebe9; --link: #0969da; --mono: 13px ui-monospace, Menlo, Consolas, monospace }
@media (prefers-color-scheme: dark) { :root { --page: #0d1117; --panel: #161b22; --text: #e6edf3; --soft: #9198a1;
  --edge: #3d444d; --red: #ff7b72; --pink: #2d1618; --link: #58a6ff } }
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif }
header { position: sticky; top: 0; z-index: 3; display: flex; flex-wrap: wrap; gap: 6px 24px; align-items: center;
  padding: 10px 20px; background: var(--page); border-bottom: 1px solid var(--edge) }
h1 { margin: 0; font-size: 17px } h1 a { color: inherit }
h2 { margin: 8px 0 0; overflow-wrap: anywhere }
h3 { margin: 0 0 8px; font-size: 13px; color: var(--soft) }
p { margin: 0 0 12px; color: var(--soft) } header p { margin: 0 }
a { color: var(--link); text-decoration: none }
input { margin-left: auto; padding: 5px 10px; font: inherit; color: inherit; background: var(--panel);
  border: 1px solid var(--edge); border-radius: 6px }
article { display: none; padding: 16px 20px; scroll-margin-top: 200px } article.shown { display: block }

.plain, .cut { --stroke: var(--soft) } .loop { --stroke: var(--red) }
.type { --stroke: var(--edge); --fill: var(--panel); padding: 2px 8px; font: var(--mono); line-height: 20px;
  color: var(--text); background: var(--fill); border: 1px solid var(--stroke); border-radius: 6px }
.type.loop { --stroke: var(--red); --fill: var(--pink) }
a.annotated::after, .annotated > span::after { content: " ✓" }
.faded, .drawing .unmatched { opacity: .2 }

.legend { display: flex; flex-wrap: wrap; gap: 4px 20px; align-items: center }
.legend i { display: inline-block; width: 26px; margin-right: 6px; vertical-align: middle; border-top: 1px solid var(--stroke) }
.legend .loop, .arrow.loop { border-width: 2px } .legend .cut { border-top-style: dashed }

.scroll { overflow-x: auto }
.drawing { display: block; margin: auto; overflow: visible }
.drawing text { font: var(--mono); fill: var(--text); text-anchor: middle; dominant-baseline: central }
.drawing rect { fill: var(--fill); stroke: var(--stroke); stroke-width: 1.5 }
.relation path, .lines path { fill: none; stroke: var(--stroke) } marker path { fill: var(--stroke) }
.relation.loop path, .lines .loop { stroke-width: 2 } .relation.cut path, .lines .cut { stroke-dasharray: 4 4 }
.relation text { fill: var(--stroke); stroke: var(--page); stroke-width: 6; stroke-linejoin: round; paint-order: stroke }

.tiles { position: relative; display: flex; flex-wrap: wrap; gap: 12px }
.tiles section { flex: 1 1; padding: 10px; border: 1px solid var(--edge); border-radius: 8px }
.tiles section div { display: flex; flex-wrap: wrap; gap: 6px }
.tiles .type { overflow-wrap: anywhere } .tiles .lit { position: relative; z-index: 2 }
.tiles .unmatched, .tiles section:not(:has(.type:not(.unmatched))) { display: none }
.lines { position: absolute; inset: 0; z-index: 1; width: 100%; height: 100%; pointer-events: none }

.columns { display: flex; flex-wrap: wrap; gap: 24px 48px; margin-top: 20px } .columns > :last-child { flex: 1 1 320px }
.ladder { display: grid; grid-template-columns: auto minmax(140px, auto) auto; gap: 10px 0; overflow-wrap: anywhere }
.ladder .type { display: flex; align-items: center; padding: 6px 14px; white-space: pre-wrap }
.ladder > :first-child { align-items: start; font-weight: bold } .ladder > :first-child span { position: sticky; top: 80px }
.arrows { display: flex; flex-direction: column; justify-content: center; gap: 2px; padding-bottom: 8px }
.arrow { position: relative; padding: 0 24px 1px; font: var(--mono); text-align: center; color: var(--stroke);
  border-bottom: 1px solid var(--stroke) }
.arrow.cut { border-bottom-style: dashed }
.arrow::after { content: ""; position: absolute; bottom: -6px; border: solid transparent; border-width: 5px 0 }
.arrow.out::after { right: 0; border-left: 10px solid var(--stroke) }
.arrow.in::after { left: 0; border-right: 10px solid var(--stroke) }
.loops { margin: 0; padding-left: 36px; font: var(--mono); line-height: 1.6 } .loops li { margin-bottom: 8px }
.loops span { display: inline-block }
`;
