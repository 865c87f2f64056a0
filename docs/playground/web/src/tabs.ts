import { byId } from "./dom";

/** Switches between panels, by pointer or with the arrow keys. A tab is known by the id of its panel. */
export class Tabs {
	private readonly tabs: HTMLElement[];
	current = "models";

	constructor(
		list: HTMLElement,
		private readonly onSelect: () => void,
	) {
		this.tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
		this.tabs.forEach((tab, i) => {
			tab.onclick = () => this.select(panelOf(tab));
			tab.onkeydown = (event) => {
				const index = { ArrowLeft: i - 1, ArrowRight: (i + 1) % this.tabs.length, Home: 0, End: -1 }[event.key];
				if (index === undefined || event.altKey) return;
				event.preventDefault();
				this.tabs.at(index)?.focus();
				this.tabs.at(index)?.click();
			};
		});
	}

	select(panel: string): void {
		this.current = panel;
		for (const tab of this.tabs) {
			const isSelected = panelOf(tab) === panel;
			tab.ariaSelected = String(isSelected);
			tab.tabIndex = isSelected ? 0 : -1;
			byId(panelOf(tab), HTMLElement).hidden = !isSelected;
		}
		this.onSelect();
	}
}

function panelOf(tab: HTMLElement): string {
	return tab.getAttribute("aria-controls") ?? "";
}
