import type { Faker } from "@faker-js/faker";

/** A kind whose function has a second parameter takes a count, as in `!{fake:digits:6}`. */
type Make = (faker: Faker, count?: number) => string | number | boolean;

const DAY = 86_400_000;
// Addresses and numbers are from the ranges that are kept for examples, since a server under test may write to them.
const domain = (f: Faker): string => `${f.internet.domainWord()}.example.com`;
const phone = (f: Faker): string => `${f.number.int({ min: 201, max: 989 })}-555-01${f.string.numeric(2)}`;
const username = (f: Faker): string =>
  `${f.person.firstName()}_${f.person.lastName()}${f.string.numeric(5)}`.toLowerCase().replace(/\W/g, "");
const future = (f: Faker): Date => new Date(f.date.future().getTime() + DAY);
const day = (date: Date): string => date.toISOString().slice(0, 10);

/** By the names that `!{fake:KIND}` takes. This file does not load the library. */
export const FAKE_KINDS: Readonly<Record<string, Make>> = {
  name: (f) => `${f.person.firstName()} ${f.person.lastName()}`,
  first_name: (f) => f.person.firstName(),
  last_name: (f) => f.person.lastName(),
  name_prefix: (f) => f.person.prefix(),
  name_suffix: (f) => f.person.suffix(),
  birthday: (f) => day(f.date.birthdate()),
  job_title: (f) => f.person.jobTitle(),
  job_area: (f) => f.person.jobArea(),
  job_descriptor: (f) => f.person.jobDescriptor(),
  job_type: (f) => f.person.jobType(),
  email: (f) => `${username(f).replace("_", ".")}@example.com`,
  username,
  // It starts with one of each class, which most rules for passwords ask for.
  password: (f, length) => `Aa7_${f.string.alphanumeric(length ?? 16)}`.slice(0, length ?? 16),
  id_number: (f) => `9${f.string.numeric(2)}-00-${f.string.numeric(4)}`,
  phone,
  phone_ext: (f) => `${f.number.int({ min: 1, max: 99 })}-${phone(f)}`,

  address: (f) => `${f.location.streetAddress()}, ${f.location.city()}, ${f.location.zipCode("#####")}`,
  street_address: (f) => f.location.streetAddress(),
  street: (f) => f.location.street(),
  city: (f) => f.location.city(),
  state: (f) => f.location.state(),
  state_abbr: (f) => f.location.state({ abbreviated: true }),
  zip: (f) => f.location.zipCode("#####"),
  country: (f) => f.location.country(),
  country_code: (f) => f.location.countryCode(),
  latitude: (f) => f.location.latitude(),
  longitude: (f) => f.location.longitude(),
  time_zone: (f) => f.location.timeZone(),
  locale: (f) => f.location.language().alpha2,

  word: (f) => f.word.sample(),
  words: (f, count) => f.word.words({ count: count ?? { min: 2, max: 5 } }),
  noun: (f) => f.word.noun(),
  verb: (f) => f.word.verb(),
  ingverb: (f) => f.hacker.ingverb(),
  adjective: (f) => f.word.adjective(),
  abbreviation: (f) => f.hacker.abbreviation(),
  phrase: (f) => f.hacker.phrase(),
  lorem_word: (f) => f.lorem.word(),
  lorem_words: (f, count) => f.lorem.words(count),
  sentence: (f) => f.lorem.sentence(),
  sentences: (f, count) => f.lorem.sentences(count),
  paragraph: (f) => f.lorem.paragraph(),
  paragraphs: (f, count) => f.lorem.paragraphs(count),
  lines: (f, count) => f.lorem.lines(count),
  text: (f) => f.lorem.text(),
  slug: (f) => f.lorem.slug(),
  letters: (f, count) => f.string.alpha(count ?? 8),
  digits: (f, count) => f.string.numeric({ length: count ?? 8, allowLeadingZeros: false }),
  alphanumeric: (f, count) => f.string.alphanumeric({ length: count ?? 1, casing: "lower" }),
  int: (f) => f.number.int(1000),
  boolean: (f) => f.datatype.boolean(),
  uuid: (f) => f.string.uuid(),
  color: (f) => f.color.human(),
  hex_color: (f) => f.color.rgb(),

  date: (f) => day(f.date.past()),
  date_past: (f) => f.date.past().toISOString(),
  date_recent: (f) => f.date.recent().toISOString(),
  date_future: (f) => future(f).toISOString(),
  month: (f) => f.date.month(),
  weekday: (f) => f.date.weekday(),

  company: (f) => f.company.name(),
  company_suffix: (f) => f.helpers.arrayElement(["Inc", "LLC", "Group", "and Sons"]),
  catch_phrase: (f) => f.company.catchPhrase(),
  catch_phrase_adjective: (f) => f.company.catchPhraseAdjective(),
  catch_phrase_descriptor: (f) => f.company.catchPhraseDescriptor(),
  catch_phrase_noun: (f) => f.company.catchPhraseNoun(),
  bs: (f) => f.company.buzzPhrase(),
  bs_adjective: (f) => f.company.buzzAdjective(),
  bs_buzz: (f) => f.company.buzzVerb(),
  bs_noun: (f) => f.company.buzzNoun(),
  department: (f) => f.commerce.department(),
  product: (f) => f.commerce.product(),
  product_name: (f) => f.commerce.productName(),
  product_adjective: (f) => f.commerce.productAdjective(),
  product_material: (f) => f.commerce.productMaterial(),
  isbn: (f) => f.commerce.isbn(),

  price: (f) => f.finance.amount(),
  currency_code: (f) => f.finance.currencyCode(),
  currency_name: (f) => f.finance.currencyName(),
  currency_symbol: (f) => f.finance.currencySymbol(),
  bank_account: (f) => f.finance.accountNumber(),
  bank_account_name: (f) => f.finance.accountName(),
  iban: (f) => f.finance.iban(),
  bic: (f) => f.finance.bic(),
  bitcoin: (f) => f.finance.bitcoinAddress(),
  credit_card_mask: (f) => f.string.numeric(4),
  transaction_type: (f) => f.finance.transactionType(),

  url: (f) => `https://${domain(f)}`,
  domain,
  domain_word: (f) => f.internet.domainWord(),
  domain_suffix: (f) => f.internet.domainSuffix(),
  protocol: (f) => f.internet.protocol(),
  ip: (f) => f.internet.ipv4(),
  ipv6: (f) => f.internet.ipv6(),
  mac_address: (f) => f.internet.mac(),
  user_agent: (f) => f.internet.userAgent(),
  image_url: (f) => `https://example.com/images/${f.string.alphanumeric(10)}.jpg`,
  image_data_uri: (f) => f.image.dataUri(),
  semver: (f) => f.system.semver(),
  file_name: (f) => f.system.fileName(),
  file_type: (f) => f.system.fileType(),
  file_ext: (f) => f.system.fileExt(),
  file_path: (f) => f.system.filePath(),
  common_file_name: (f) => f.system.commonFileName(),
  common_file_type: (f) => f.system.commonFileType(),
  common_file_ext: (f) => f.system.commonFileExt(),
  directory_path: (f) => f.system.directoryPath(),
  mime_type: (f) => f.system.mimeType(),
  database_column: (f) => f.database.column(),
  database_type: (f) => f.database.type(),
  database_collation: (f) => f.database.collation(),
  database_engine: (f) => f.database.engine(),
};

/** What Postman, the faker libraries and people call the same kinds. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  name: "fullname namename personname",
  last_name: "surname",
  name_prefix: "prefix",
  name_suffix: "suffix",
  birthday: "birthdate dateofbirth",
  job_title: "nametitle job",
  email: "exampleemail emailaddress safeemailaddress",
  id_number: "idnumbervalid ssn",
  phone: "phonenumber cellphone",
  phone_ext: "phonenumberext",
  address: "fulladdress",
  street: "streetname",
  city: "cityname",
  zip: "zipcode postcode postalcode",
  sentence: "loremsentence",
  sentences: "loremsentences",
  paragraph: "loremparagraph",
  paragraphs: "loremparagraphs",
  lines: "loremlines",
  text: "loremtext",
  slug: "loremslug",
  letters: "string",
  int: "integer number",
  boolean: "bool",
  uuid: "guid",
  color: "colour colorname",
  company: "companyname",
  iban: "bankaccountiban",
  bic: "bankaccountbic",
  domain: "domainname",
  ip: "ipv4 ipv4address",
  ipv6: "ipv6address",
  image_url:
    "avatarimage abstractimage animalsimage businessimage catsimage cityimage fashionimage foodimage natureimage " +
    "nightlifeimage peopleimage sportsimage transportimage",
};

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
const KINDS_BY_NAME = new Map(
  Object.keys(FAKE_KINDS).flatMap((kind) =>
    [plain(kind), ...(OTHER_NAMES[kind]?.split(" ") ?? [])].map((name) => [name, kind] as const),
  ),
);

/** The kind that a name stands for, such as `first name`, Postman's `$randomFirstName` or a faker's `name.firstName`. */
export function fakeKind(name: string): string | undefined {
  const whole = KINDS_BY_NAME.get(plain(name).replace(/^random/, ""));
  // A group's `name` or `number` is not a person's name, or any number.
  const [, last = ""] = /\.(?!(?:name|number)$)(\w+)$/.exec(name.trim()) ?? [];
  return whole ?? KINDS_BY_NAME.get(plain(last));
}
