# Orders

A table up here runs each scenario that uses one of its columns once for each row.

| book | price | copies |
|------|-------|--------|
| 1    | 12.5  | 2      |
| 3    | 8.9   | 3      |

Steps above the first scenario run before every scenario. This one is the concept in `sign-in.cpt`.

* Sign in as "${shop_user}"

## The total is the price times the copies

Longer text goes in a block under its step, where quotes need no backslash. `#{…}` does exact arithmetic.

* With JSON body
  """
  {"book": ${book}, "copies": ${copies}}
  """
* Request "POST" "/orders"
* Assert status "201"
* Assert jsonpath "$.book" is <book>
* Assert jsonpath "$.copies" is <copies>
* Assert jsonpath "$.total" = "#{${price} * ${copies}}"

## An order is shipped after a while

`With retries` sends the next request again until the checks on it hold.

* With JSON body from "resources/gift-order.json"
* Request "POST" "/orders"
* With retries "50" every "50ms"
* Request "GET" "${header[Location]}"
* Assert jsonpath "$.state" is "shipped"
* Assert body includes "{\"book\": 2, \"copies\": 1, \"total\": 20}"
* Assert jsonpath "$.note" starts with "A gift from ann"
