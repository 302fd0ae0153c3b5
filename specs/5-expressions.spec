# Expressions

An argument can hold three kinds of expression. `Assert value` checks any text, so it can show what each one gives.

## A dollar sign gives a value

Values come from `env/`, from `Store` and `Save` steps, and from the last response.

* Store "city" = "Oslo" in scenario
* Assert value "${shop_user} lives in ${city}" is "ann lives in Oslo"
* Assert value "${country:-Norway}" is "Norway"
* Request "GET" "/books/1"
* Assert value "${path[$.genre]}" is "travel"

## A hash sign gives the result of a sum

* Assert value "#{0.1 + 0.2}" is "0.3"
* Assert value "#{round(100 / 3, 2)}" is "33.33"

## An exclamation mark calls a function

* Assert value "!{base64:hello}" is "aGVsbG8="
* Assert value "!{urlencode:fish & chips}" is "fish+%26+chips"
* Assert value "!{random:1:6}" is one of "1, 2, 3, 4, 5, 6"
* Assert value "!{time:%Y-%m-%d}" matches "^\d{4}-\d\d-\d\d$"
* Assert value "!{file:resources/graphql/travel.json}" contains "travel"
* Assert value "${request_id}" is not "${request_id}"

## Expressions nest, and the inner one comes first

* Store "copies" = "41" in scenario
* Assert value "!{base64:#{${copies} + 1}}" is "NDI="
* Print "To write an expression as plain text, double its sign: $${city}"
