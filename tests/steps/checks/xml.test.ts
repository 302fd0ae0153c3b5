import { test } from "uvu";
import { body, cases, q } from "../../http/cases.js";
import { serve } from "../../support/server.js";

const server = await serve({
  "/html": (_, response) =>
    void response
      .writeHead(200, { "Content-Type": "text/html; charset=utf-8" })
      .end(
        "<TITLE>A &amp; B&nbsp;</TITLE><p @click=x class=a>one<br><p>two<input name=csrf value=k1 disabled><svg><a xlink:href=b /></svg>",
      ),
});
const { passes, fails } = cases({ properties: { base_url: server.url } });
const document = body(`<?xml version="1.0"?>
<s:order xmlns:s="urn:s" xmlns="urn:d" id="7" paid="true">
  <item s:sku="a" n="2"><name>Tea &amp; milk</name><price>1.50</price></item>
  <item s:sku="b" n="1"><name><![CDATA[<Cake>]]></name><price>3</price></item>
  <note/>
</s:order>`);
const holds = (path: string, check: string) =>
  passes(`${path} ${check}`, [document, `Assert xpath "${path}" ${check}`]);
const breaks = (path: string, check: string, ...says: string[]) =>
  fails(`${path} ${check} fails`, [document, `Assert xpath "${path}" ${check}`], ...says);

for (const path of [
  "/order/@id",
  "/s:order/@id",
  "/other:order/@id",
  "/*/@*[1]",
  "string(/order/@id)",
  "count(//item) + 5",
])
  holds(path, '= "7"');
holds("//item[@sku='b']/name", '= "<Cake>"');
holds("//item[2]/name/text()", 'is "<Cake>"');
holds("//item[price > 2]/@n", '= "1"');
holds("(//name | //price)[last()]", '= "3"');
holds("//price[1]/ancestor::*[last()]/@id", '= "7"');
holds("//note/preceding-sibling::item[1]/@n", '= "1"');
holds("sum(//price)", '= "4.5"');
holds("count(//item) = 2", '= "true"');
holds("//item[1]", 'contains "milk1.50"');
holds("//item", 'exists "2"');
breaks("//item", 'does not contain "x"', "has 2 matches");

holds("//item[1]", `= ${q('<item n="2" sku="a">\n <name>Tea &amp; milk</name>\n <price>1.50</price>\n</item>')}`);
holds("//item[1]/price", '= "<s:price>1.50</s:price>"');
breaks("//item[1]/price", '= "<price>1.5</price>"', "is not the expected XML", '-  "1.5"');
breaks("//item[1]/price", `= ${q('<price a="1">1.50</price>')}`);
breaks("//item[1]/price", '= "<cost>1.50</cost>"');
breaks("//item[1]/price", '= "1.5"', "is 1.50, but 1.5 was expected");
breaks("//item[1]/price", '!= "<price>"', "is not valid XML");

for (const [path, ...types] of [
  ["//note", "element", "empty"],
  ["//none", "empty"],
  ["//@id", "attribute", "integer", "number"],
  ["//@paid", "boolean"],
  ["//item[1]/price/text()", "number"],
  ["//item[1]/name/text()", "string"],
]) {
  for (const type of types) holds(path, `type "${type}"`);
}
breaks("//item[1]/price/text()", 'type "integer"', "of type number");
breaks("//item[1]/price", 'type "number"', "end the path with /text()");
breaks("//@id", 'type "element"');
breaks("//@id", 'type "empty"');
breaks("//none", 'is not type "empty"', "was not found");
breaks("//@id", 'type "array"', "is not a type");

for (const path of ["//a[", "", "//none[foo(.)]", "$.a", "//a/", "//a[@b='c]", "//a b", "//foo::a"]) {
  breaks(path, "does not exist", "is malformed");
  breaks(path, 'type "empty"', "is malformed");
}
for (const text of ["<a><b></a>", "<a>", "<a/><b/>", "<a/>x", "<a b=c/>", "<a>&x;</a>", "{}", "plain", ""])
  fails(
    `the body ${text} fails a negative check`,
    [body(text), 'Assert xpath "//none" does not exist'],
    /is not valid XML|is empty/,
  );

passes("HTML is read as a browser does", [
  'Request "GET" "/html"',
  'Assert xpath "/html/head/title" starts with "A & B"',
  'Assert xpath "//p" exists "2"',
  `Assert xpath "//input[@name='csrf']/@value" is "k1"`,
  'Assert xpath "//input/@disabled" type "empty"',
  `Assert xpath "//p[1]" = ${q('<p class="a">one<br/></p>')}`,
  'Assert xpath "//svg/a/@href" is "b"',
  'Save xpath "//p[2]" as "p"',
]);
passes("CDATA and the text around it are one text", [
  body("<a>x<![CDATA[<y>]]>z</a>"),
  'Assert xpath "/a/text()" is "x<y>z"',
]);
passes("XHTML has HTML's entities", [
  body('<?xml version="1.0"?><!DOCTYPE html><html><p>&eacute;</p></html>'),
  'Assert xpath "//p" is "é"',
]);

test.run();
