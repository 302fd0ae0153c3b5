# Signing in

## A wrong password

* With JSON body
  """
  {"username": "clerk", "password": "not-the-one"}
  """
* Request "POST" "/login"

## Orders need a token

* Request "GET" "/orders"
