// What the server tells the page about the models: the state's keys, the controls and the axes.
// app/views/page_schema.py writes it, and writes it anew for a link that defines a model of its own.
// A parameter is known everywhere by its key in the state.
import { config } from "./config.mjs";

/** @import { VirtualNode } from "./dom.mjs" */

/**
 * @typedef {object} Parameter
 * @property {string} name It ends the ids of its slider and its field. Two may have the same.
 * @property {string} label
 * @property {VirtualNode[]} heading The label with its symbol.
 * @property {string} tooltip
 * @property {VirtualNode[]} help
 * @property {number[]} stops Those of its slider.
 */

/**
 * @typedef {object} ControlGroup
 * @property {string} title
 * @property {boolean} isMain Whether it stays in present mode.
 * @property {string[]} keys Its parameters.
 * @property {string} switchLabel That of the switch "linked", if it stands under this group.
 */

/**
 * @typedef {object} LongRun A job about one hive, which a tab offers instead of full grids.
 * @property {string} buttonId The button that starts it.
 * @property {string} working The status while it runs.
 * @property {string} invitation The status before it runs. `{key}` stands for a parameter's value.
 */

/**
 * @typedef {object} MapAxis What the map can have on an axis.
 * @property {string} label
 * @property {string[]} parameters Those that the axis sets, all to the same value.
 * @property {boolean} isWhole Whether only whole numbers lie on it.
 * @property {boolean} allowsLog Whether it can have a log scale.
 * @property {Record<string, string>} scales "linear" or "log", for each choice in a link.
 * @property {Record<string, number>} standIns The placeholders that a request for a grid must give
 *   for its parameters, as their defaults may break a joint limit with the others.
 */

/**
 * @typedef {object} EditorSchema The editor of a model's definition.
 * @property {string} id That of its text area.
 * @property {string} key Its tab's `definitionKey`, which holds the last text that could be read.
 * @property {string} draftKey The key that holds the editor's text while that differs, or null.
 * @property {string} label
 * @property {Record<string, string>} help What each kind of line does, by an example of it.
 * @property {string} helpNote
 * @property {boolean} isExample Whether the definition is one of the gallery's.
 */

/**
 * @typedef {object} ModelTab
 * @property {string} noun What the page calls one choice of the parameters, such as "hive".
 * @property {string} definitionKey The key of the state that holds its model's definition, or "".
 * @property {EditorSchema | null} editor
 * @property {Record<string, [name: string, label: string][]>} nameMenus The choices of each menu of
 *   the definition's names, by its key in the state. The default comes first.
 * @property {string[]} axes What the menus of its map's axes offer. It may have no such menus.
 * @property {{x: string, y: string}} defaultAxes
 * @property {string[]} hiveKeys The keys of the state that the verdict and the charts depend on.
 * @property {string[]} mapKeys The keys that the map's cells depend on, even those on its axes.
 * @property {Record<string, string[]>} chartKeys The keys that choose the figure of each chart
 *   beside the map, by its id.
 * @property {string[]} jobKeys The keys that the full grid or the long run depends on.
 * @property {string[]} controls The parameters that have a control on it.
 * @property {string[]} firstParameters Those whose controls do not wait behind More settings.
 * @property {string[]} mainParameters The fewer that stay in present mode.
 * @property {string} hintGroup The title of the group under which its hint stands, or "".
 * @property {LongRun | null} longRun
 * @property {boolean} slowPreviews Whether a new map always starts with a rough grid.
 * @property {string} lowerChartKey The key of the state that picks the lower chart.
 * @property {string[]} layout The variants of the layout that it asks the styles for.
 */

/**
 * @typedef {object} Schema
 * @property {Record<string, number>} checksums For each key of the state that holds a model's
 *   definition, a checksum of the text that this schema is for.
 * @property {Record<string, any>} defaults Every key of the state, with its default.
 * @property {Record<string, Parameter>} parameters Those of all models, by key.
 * @property {ControlGroup[]} groups From top to bottom.
 * @property {string[]} linked The parameters that move together while the switch "linked" is on.
 * @property {Record<string, MapAxis>} axes By their names in links.
 * @property {Record<string, ModelTab>} modelTabs By the tab's name. It also holds "lessons", as the
 *   list of lessons has the default model's dashboard beside it.
 */

/**
 * Only `replaceSchema` in state/state.mjs changes it, so read it anew after each change of state.
 * @type {Schema}
 */
export const schema = { ...config.schema };

export function parameterKeys() {
  return Object.keys(schema.parameters);
}

export function definitionKeys() {
  return Object.keys(schema.checksums);
}

/** Returns the keys of the editors' drafts. */
export function draftKeys() {
  return Object.values(schema.modelTabs).flatMap(({ editor }) => editor?.draftKey ?? []);
}

/**
 * Returns whether a key of the state holds a definition, its draft or one of its parameters.
 * @param {string} key
 */
export function belongsToDefinition(key) {
  const [namespace] = key.split(".");
  return definitionKeys().includes(namespace) || draftKeys().includes(key);
}

/**
 * Returns whether the schema has both axes. A figure of an earlier definition may have others.
 * @param {{x: string, y: string}} axisNames
 */
export function areAxesKnown({ x, y }) {
  return x in schema.axes && y in schema.axes;
}
