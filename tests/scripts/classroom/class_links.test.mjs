import assert from "node:assert/strict";
import { test } from "node:test";

import { readCodeField } from "../../../assets/scripts/classroom/class_links.mjs";

const LINK = "https://lab.example.org/beehive/?class=BCDFGH&ticket=JKMNPQRSTV";
const wrapped = (link) => `https://scanner.example.org/?url=${encodeURIComponent(link)}&data=05`;

test("a pasted link gives its code and its ticket", () => {
  const texts = [
    LINK,
    ` <${LINK}>. `,
    `Join us at ${LINK} today`,
    LINK.replace("https://", ""),
    LINK.replace("&", "&amp;"),
    LINK.replace("?", "?lesson=energy&step=2&"),
    wrapped(LINK),
    wrapped(wrapped(LINK)),
  ];
  for (const text of texts) {
    assert.deepEqual(readCodeField(text), { code: "bcdfgh", ticket: "jkmnpqrstv" }, text);
  }
});

test("a teacher's address gives her code", () => {
  const address = "http://10.0.0.5:8050/?lesson=energy&teach=BCDFGH";
  assert.deepEqual(readCodeField(address), { code: "bcdfgh", ticket: "" });
});

test("a code may have words before it", () => {
  for (const text of ["CDFGHJ", " CDFGHJ ", "Class CDFGHJ", "class code: CDFGHJ"]) {
    assert.deepEqual(readCodeField(text), { code: "CDFGHJ", ticket: "" }, text);
  }
});

test("any other link gives no code", () => {
  for (const text of ["", "https://lab.example.org/", "lab.example.org/?lesson=energy"]) {
    assert.equal(readCodeField(text).code, "", text);
  }
});
