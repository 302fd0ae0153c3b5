import { Mismatch, step } from "specrun";

step("Assert that <isbn> is a valid ISBN", { kind: "check", help: "Checks the last digit of an ISBN-13." }, (isbn) => {
  const sum = [...isbn].reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 3 : 1), 0);
  if (isbn.length !== 13 || sum % 10 !== 0) throw new Mismatch(`${isbn} is not a valid ISBN`);
});
