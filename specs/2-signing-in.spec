# Signing in

The user's name and password are in `env/default/default.properties`, not in the spec.

## The cookie is kept for later requests

* With form field "user": "${shop_user}"
* With form field "password": "${shop_password}"
* Request "POST" "/session"
* Assert cookie "session" exists
* Assert jsonpath "$.user" is "ann"
* Request "GET" "/session"
* Assert jsonpath "$.user" is "ann"

## Each scenario starts with no cookies

* Request "GET" "/session"
* Assert status "401"
* Assert jsonpath "$.error" is "Sign in first"

## A change needs the CSRF header as well

The cookie alone is not enough to place an order. `sign-in.cpt` shows how to send the header too.

* With body "user=${shop_user}&password=!{urlencode:${shop_password}}"
* Request "POST" "/session"
* With JSON body "{\"book\": 1, \"copies\": 1}"
* Request "POST" "/orders"
* Assert status "403"
* Assert jsonpath "$.error" is "The CSRF header is missing"

## Wrong details are refused

A table under the heading runs the scenario once for each row.

| user   | guess |
|--------|-------|
| ann    | 1234  |
| nobody | 1234  |

* With form field "user": <user>
* With form field "password": <guess>
* Request "POST" "/session"
* Assert status "401"
* Assert jsonpath "$.error" is "Wrong user or password"
