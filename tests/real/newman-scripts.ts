// Scripts of the kinds that people write, for the body in newman-checks.test.ts. `json` is that body.

const lines = (text: string) => text.trim().split("\n");

/** Each is converted whole, and holds on the good response. */
export const HOLDING = lines(String.raw`
pm.response.to.have.status(200)
pm.response.to.have.status("OK")
pm.response.to.not.have.status(500)
pm.response.to.be.ok
pm.response.to.be.success
pm.response.to.not.be.error
pm.response.to.be.json
pm.response.to.be.withBody
pm.response.to.have.jsonBody()
pm.response.to.have.header("X-Total")
pm.response.to.have.header("X-Total", "2")
pm.response.to.not.have.header("X-Error")
pm.response.to.have.jsonBody("user.name")
pm.response.to.not.have.jsonBody("user.pin")
pm.response.to.have.jsonBody("roles[1]", "dev")
pm.response.to.have.jsonSchema({ type: "object", required: ["id"], properties: { id: { type: "integer" } } })
pm.expect(pm.response.to.have.jsonSchema({ required: ["name"], type: "object" }))
pm.expect(pm.response).to.have.status(200)
pm.expect(pm.response.code).to.be.oneOf([200, "404"])
pm.expect([200, 201]).to.include(pm.response.code)
pm.expect(pm.response.code).to.be.within(200, 299)
pm.expect(pm.response.code === 200 || pm.response.code === 201).to.be.true
pm.expect(pm.response.text()).to.include("Ann Lee")
pm.expect(pm.response.text()).to.include("a/b") // link
pm.expect(pm.response.text()).to.not.include("denied")
pm.expect(pm.response.text().length).to.be.above(30)
pm.expect(responseBody.length).to.not.eql(0)
pm.expect(pm.response.text()).to.not.be.empty
pm.expect(pm.response.headers.get("X-Total")).to.eql("2")
pm.expect(pm.response.headers.get("X-Total")).to.exist
pm.expect(pm.response.headers.get("X-Total")).to.be.a("string")
pm.expect(pm.response.headers.get("X-Error")).to.be.undefined
pm.expect(pm.response.headers.has("X-Total")).to.be.true
pm.expect(parseInt(pm.response.headers.get("X-Total"))).to.be.above(1)
pm.expect(Number(pm.response.headers.get("X-Total"))).to.eql(json.items.length)
pm.expect(json.id).to.eql(7)
pm.expect(7).to.equal(json.id)
pm.expect(json.id).to.not.eql(0)
pm.expect(json.id).to.be.above(0)
pm.expect(json.id).to.not.be.above(7)
pm.expect(json.id).to.be.within(1, 10)
pm.expect(json.id).to.be.oneOf([7, 8])
pm.expect(json.id).to.be.oneOf([7, "none", null])
pm.expect(json.id).to.not.be.oneOf([0, 1])
pm.expect(json.id).to.be.a("number")
pm.expect(json.id).to.not.be.a("string")
pm.expect(json.id).to.be.ok
pm.expect(json.id).to.exist
pm.expect(json.id).to.not.be.null
pm.expect(json.id).to.not.be.undefined
pm.expect(json.id).to.match(/^\d+$/)
pm.expect(json.id.toString()).to.eql("7")
pm.expect(String(json.id).length).to.eql(1)
pm.expect(typeof json.id).to.eql("number")
pm.expect(Number.isInteger(json.id)).to.be.true
pm.expect(json.id + 1).to.eql(8)
pm.expect(json.id * 2).to.be.below(15)
pm.expect(json.id).to.eql(json.user.id)
pm.expect(json.id).to.be.at.least(json.user.id)
pm.expect(json.id).to.eql(pm.variables.get("number"))
pm.expect(json.id).to.eql(parseInt(pm.variables.get("digits")))
pm.expect(json.id).to.eql(JSON.parse(pm.request.body.raw).id)
pm.expect(json.code).to.eql("7")
pm.expect(json.code).to.eql(pm.variables.get("digits"))
pm.expect(json.code).to.eql(pm.request.url.query.get("code"))
pm.expect(json.code).to.be.oneOf(["7", "8"])
pm.expect(parseInt(json.code)).to.be.above(1)
pm.expect(json.name).to.eql("Ann Lee", "the name is " + json.name)
pm.expect(json.name).to.eql(JSON.parse(pm.request.body.raw).name)
pm.expect(json.name).to.eql(pm.variables.get("none") || "Ann Lee")
pm.expect(json.name).to.eql(pm.variables.get("name") || "Bob")
pm.expect(pm.variables.get("name")).to.eql(json.name)
pm.expect(json.name || "none").to.not.eql("none")
pm.expect(json.name).to.not.be.empty
pm.expect(json.name).to.be.a("string").that.is.not.empty
pm.expect(json.name).to.have.lengthOf(7)
pm.expect(json.name.length).to.be.above(0)
pm.expect(json.name).to.include("Ann")
pm.expect(json.name).to.not.include("Bob")
pm.expect(json.name).to.have.string("Ann")
pm.expect(json.name).to.match(/ann/i)
pm.expect(json.name).to.not.match(/object|,/)
pm.expect(/^Ann/.test(json.name)).to.be.true
pm.expect(new RegExp("Bob").test(json.name)).to.be.false
pm.expect(json.name.toLowerCase()).to.include("ann")
pm.expect(json.name.toUpperCase()).to.eql(pm.variables.get("name").toUpperCase())
pm.expect(json.name.startsWith("Ann")).to.be.true
pm.expect(json.name.includes("Ann")).to.be.true
pm.expect(json.active).to.be.true
pm.expect(json.active).to.not.be.false
pm.expect(json.active).to.be.a("boolean")
pm.expect(json.boss).to.be.null
pm.expect(json.boss).to.not.exist
pm.expect(json.boss).to.not.be.ok
pm.expect(json.none).to.be.empty
pm.expect(json.none).to.eql([])
pm.expect(json.none.length).to.eql(0)
pm.expect(json.none[0]).to.be.undefined
pm.expect(json.error).to.be.undefined
pm.expect(json.error).to.not.exist
pm.expect(json).to.not.have.property("error")
pm.expect(json).to.have.property("id")
pm.expect(json).to.have.property("id", 7)
pm.expect(json).to.have.property("id").that.is.a("number").and.above(1)
pm.expect(json).to.include({ id: 7 })
pm.expect(json).to.include.keys("id", "name")
pm.expect(json).to.be.an("object").that.is.not.empty
pm.expect(json.hasOwnProperty("id")).to.be.true
pm.expect(json.user.hasOwnProperty("pin")).to.be.false
pm.expect("name" in json.user).to.be.true
pm.expect(json.user).to.not.have.property("pin")
pm.expect(json.user).to.not.have.property("length")
pm.expect(json.user.pin).to.be.undefined
pm.expect(json.user.pin).to.not.exist
pm.expect(json.user.pin).to.eql(undefined)
pm.expect(typeof json.user.pin).to.eql("undefined")
pm.expect(json.user?.name).to.eql("Ann")
pm.expect(json.user && json.user.name).to.eql("Ann")
pm.expect(json).to.have.nested.property("user.name", "Ann")
pm.expect(json).to.have.deep.property("user", { id: 7, name: "Ann" })
pm.expect(json.user).to.eql({ id: 7, name: "Ann" })
pm.expect(json.user).to.eql({ id: pm.variables.get("number"), name: "Ann" })
pm.expect(json.user).to.have.all.keys("id", "name")
pm.expect(json.user).to.have.keys(["id", "name"])
pm.expect(Object.keys(json.user).length).to.eql(2)
pm.expect(Object.keys(json.user)).to.include("name")
pm.expect(Object.keys(json.user)).to.have.members(["name", "id"])
pm.expect(typeof json.user).to.eql("object")
pm.expect(json.roles.length).to.eql(2)
pm.expect(json.roles.length).to.be.above(0)
pm.expect(json.roles).to.have.lengthOf(2)
pm.expect(json.roles).to.have.length.below(3)
pm.expect(json.roles).to.have.lengthOf.at.least(1)
pm.expect(json.roles).to.not.be.empty
pm.expect(json.roles).to.include("dev")
pm.expect(json.roles).to.not.include("admin")
pm.expect(json.roles).to.have.members(["dev", "superadmin"])
pm.expect(json.roles).to.include.members(["dev"])
pm.expect(json.roles).to.have.ordered.members(["superadmin", "dev"])
pm.expect(json.roles[json.roles.length - 1]).to.eql("dev")
pm.expect(Array.isArray(json.roles)).to.be.true
pm.expect(json.roles.includes("dev")).to.be.true
pm.expect(json.items).to.have.lengthOf(json.total)
pm.expect(json.items).to.deep.include({ id: 2, tint: "red", tags: ["b"] })
json.items.forEach((item) => pm.expect(item.tint).to.eql("red"))
json.items.forEach(function (item) { pm.expect(item).to.have.property("id").that.is.a("number"); })
json.items.forEach((item) => { pm.expect(item).to.not.have.property("pin"); })
json.items.forEach((item) => { pm.expect(item.pin).to.not.exist; })
json.items.forEach(({ id, tags }) => { pm.expect(id).to.be.above(0); pm.expect(tags.length).to.eql(1); })
json.items.forEach((item) => item.tags.forEach((tag) => pm.expect(tag).to.be.a("string")))
json.items.forEach((item) => { if (!item.id) pm.expect.fail("no id"); })
json.items.forEach((item) => ["id", "tint"].forEach((name) => pm.expect(item).to.have.property(name)))
for (const item of json.items) pm.expect(item.tint.toLowerCase()).to.include("red")
for (let i = 0; i < json.items.length; i++) { pm.expect(json.items[i].id).to.be.a("number"); }
for (let i = 0; i < 2; i++) pm.expect(json.items[i].id).to.eql(i + 1)
function isRed(item) { pm.expect(item.tint).to.eql("red"); } if (json.items) json.items.forEach(isRed)
function info() { pm.expect(json.id).to.eql(7); } if (pm.response.code === 200) { info(); }
pm.expect(json.id).to.satisfy((id) => id > 0 && id < 8)
pm.expect(json.name === null || typeof json.name === "string").to.be.true
pm.expect(json.user).to.satisfy((user) => typeof user === "object" || typeof user === "number")
pm.expect(json.user).to.have.any.keys("name", "nick")
pm.expect(json.name).to.exist; pm.expect(json.name || "none").to.not.eql("none")
pm.expect(json.id).to.exist; pm.expect(json.id.toString()).to.not.eql("7,7")
_.each(json.roles, (role) => pm.expect(role).to.be.a("string"))
pm.expect(json.items.every((item) => item.id > 0 && item.tint === "red")).to.be.true
pm.expect(json.items.some((item) => item.id === 2)).to.be.true
pm.expect(json.items.some((item) => item.id === 2 && item.tint !== "blue")).to.be.true
pm.expect(json.items.some((item) => item.id === 0)).to.be.false
pm.expect(json.items.some((item) => item.tint === pm.variables.get("name"))).to.be.false
pm.expect(json.items.find((item) => item.id === 2).tint).to.eql("red")
pm.expect(json.items.find((item) => item.id === 0)).to.be.undefined
pm.expect(json.items.filter((item) => item.tint === "red").length).to.eql(2)
pm.expect(json.items.filter((item) => item.tint !== "red")).to.be.empty
pm.expect(json.items.map((item) => item.id)).to.include(2)
pm.expect(json.items.map((item) => item.id)).to.not.include(0)
pm.expect(json.items.map((item) => item.id)).to.have.members([2, 1])
const ids = json.items.map((item) => item.id); pm.expect(new Set(ids).size).to.eql(ids.length)
pm.expect(json.items).to.eql([...json.items].sort((a, b) => a.id - b.id))
const wanted = { id: 7, name: "Ann Lee" }; Object.keys(wanted).forEach((key) => pm.expect(json[key]).to.eql(wanted[key]))
pm.expect(["id", "name"].every((key) => json.hasOwnProperty(key))).to.be.true
function isText(value) { pm.expect(value).to.be.a("string"); } isText(json.name)
const { expect } = pm; const { user: { name } } = json; expect(name).to.eql("Ann")
eval(pm.variables.get("shared")) // id
if (pm.response.code === 200) { pm.expect(json.id).to.eql(7); } else { pm.expect(json.id).to.eql(0); }
switch (pm.response.code) { case 200: pm.expect(json.id).to.eql(7); break; default: pm.expect.fail(); }
if (json.user && json.user.id) pm.expect(json.user.name).to.eql("Ann")
if (json.items.length > 0) pm.expect(json.items[0].id).to.eql(1)
if (!json.user) return; pm.expect(json.user.id).to.eql(7)
if (json.error) throw new Error("failed")
if (json.id !== 7) { console.log("odd"); pm.expect.fail("wrong id"); }
if (pm.variables.get("name") === "Ann Lee") pm.expect(json.id).to.eql(7); else pm.expect(json.id).to.eql(0)
try { pm.expect(json.id).to.eql(7); } catch (error) { throw error; }
console.log(json.user.name)
const unused = json.user.name.split(" ")
pm.expect(tv4.validate(json.user, { type: "object", required: ["id"] })).to.be.true
const Ajv = require("ajv"); const fits = new Ajv().compile({ type: "array", minItems: 1 }); pm.expect(fits(json.roles)).to.be.true
tests["@"] = responseCode.code === 200
tests["@"] = responseCode.code == "200"
tests["@"] = responseBody.has("Ann") && responseTime < 60000
tests["@"] = json.id == "7"
tests["@"] = json.id != 0
tests["@"] = json.id != null
tests["@"] = json.id > 1
tests["@"] = json.id
tests["@"] = json.active == true
tests["@"] = json.name != ""
tests["@"] = json.error == null
tests["@"] = !json.error
tests["@"] = json.roles.length
tests["@"] = json.roles.length === 2
tests["@"] = json.user.hasOwnProperty("id")
tests["@"] = json.name === "Bob" || json.name === "Ann Lee"
tests["@"] = postman.getResponseHeader("X-Total")
`);

/** Each fails in Postman on the good response, though a careless reading would pass it. */
export const FAILING = lines(`
pm.expect(json.user).to.equal({ id: 7, name: "Ann" })
pm.expect(json).to.have.property("user", { id: 7, name: "Ann" })
pm.expect(json).to.include({ user: { id: 7, name: "Ann" } })
pm.expect(json.items).to.deep.include({ id: 2 })
pm.expect(json.items).to.include({ id: 2, tint: "red", tags: ["b"] })
pm.expect(json.roles).to.include(["dev"])
pm.expect(json.roles).to.include("admin")
pm.expect(json.user).to.include("Ann")
pm.expect(json.user).to.not.include("Bob")
pm.expect(json.user).to.have.lengthOf(2)
pm.expect(json.user).to.match(/Ann/)
pm.expect(json.user).to.not.have.property("constructor")
pm.expect(json.name[0]).to.be.undefined
pm.expect(json.id).to.not.be.empty
pm.expect(json.id).to.include(7)
pm.expect(json.id).to.eql(pm.variables.get("digits"))
pm.expect(json.id).to.eql(json.code)
pm.expect(json.id).to.be.above(pm.variables.get("zero"))
pm.expect(json.code).to.eql(pm.variables.get("number"))
pm.expect(json.code).to.be.above(1)
pm.expect(json.code).to.be.oneOf([7])
pm.expect(json.name).to.eql(pm.environment.get("name"))
pm.expect(json.name.toLowerCase()).to.include("Ann")
pm.expect(json.name).to.not.be.null.and.to.be.a("string")
pm.expect(json.active).to.be.true()
pm.expect(json.active).to.eql("true")
pm.expect(json.roles).to.have.lengthOf(2).and.to.be.above(2)
pm.expect(pm.response.code).to.eql("200")
pm.expect(pm.response.code).to.be.oneOf(["200"])
pm.expect(pm.response.code).to.include(20)
pm.expect(pm.response.headers.get("X-Total")).to.eql(2)
pm.expect(pm.response.headers.get("X-Total")).to.be.above(1)
pm.expect(pm.response.text().length).to.be.below(20)
pm.response.to.have.status("200")
pm.response.to.have.status(pm.variables.get("status"))
pm.response.to.have.header("X-Total", 2)
pm.response.to.not.have.header("X-Error", "other")
pm.response.to.have.jsonSchema({ $schema: "http://json-schema.org/draft-04/schema#" })
pm.response.to.have.jsonSchema({ properties: { name: { format: "name" } } })
json.user.forEach((value) => pm.expect(value).to.exist)
json.roles.pop(); pm.expect(json.roles).to.have.lengthOf(2)
const roles = json.roles; roles.pop(); pm.expect(json.roles).to.have.lengthOf(2)
const copy = { ...json.user }; delete copy.id; pm.expect(copy).to.have.property("id")
const list = []; list.push(json.id); pm.expect(list).to.be.empty
const seen = { count: 0 }; const same = seen; same.count++; pm.expect(seen.count).to.eql(0)
let n = 0; const count = () => n++; json.items.forEach(count); pm.expect(n).to.eql(0)
if (json.id) { var inner = 1; } pm.expect(inner).to.be.undefined
pm.variables.set("other", "5"); pm.expect(json.id).to.be.above(pm.variables.get("other"))
pm.expect(json.items.every((item) => { item.id > 0; })).to.be.true
pm.expect(json.items.some((item) => item.id > 1)).to.be.false
pm.expect(json.items.map((item) => item.pin)).to.not.include(undefined)
pm.expect(json.roles.slice(1)).to.have.lengthOf(2)
pm.expect(json.name).to.not.contain.oneOf(["Ann"])
pm.expect(json.user).to.not.have.any.keys("id", "pin")
pm.expect(json.boss).to.be.an("object")
pm.expect(json.boss.name).to.not.exist
pm.expect(json.id + json.code).to.eql(14)
pm.expect(json.id).to.not.eql(7.0)
pm.expect(json.id).to.eql(pm.response.headers.get("X-Total") + 5)
pm.expect(nowhere).to.be.undefined
let last = 1; json.items.forEach((item) => { last = item.id; }); pm.expect(last).to.eql(1)
const day = require("moment")(); const before = day.format("YYYY-MM-DD"); console.log(day.add(1, "d")); pm.expect(day.format("YYYY-MM-DD")).to.eql(before)
tests["@"] = json.active == "true"
tests["@"] = json.code != 7
tests["@"] = json.none != ""
`);
