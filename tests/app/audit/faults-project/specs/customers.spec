# Customers

* Sign in

## Create and read a customer

| name          | city     |
|---------------|----------|
| Ann Lee       | Leeds    |
| Zoë Müller    | Köln     |
| Sean O'Connor | Limerick |

* With JSON body
  """
  {"name": "${name}", "email": "!{uuid}@example.com", "address": {"city": "${city}"}, "newsletter": true}
  """
* Request "POST" "/customers"
* Save jsonpath "$.id" as "customer_id"
* Request "GET" "/customers/${customer_id}"

## Change an email address

* Create a customer called "!{fake:name}"
* With JSON body
  """
  {"email": "new-!{uuid}@example.com"}
  """
* Request "PATCH" "/customers/${customer_id}"
* Request "GET" "/customers/${customer_id}"

## Delete a customer

* Create a customer called "Bo Short"
* Request "DELETE" "/customers/${customer_id}"
* Request "GET" "/customers/${customer_id}"
