# Streams and webhooks

Some answers come piece by piece, and some come later by themselves. What is received becomes the response, so the same
`Assert` steps work on it.

## A tip comes word by word

`Open stream` sends a request and leaves it open. Each `Receive message` takes the next event.

* Open stream "GET" "/tips/1"
* Assert status "200"
* Receive message
* Assert header "event" is "word"
* Assert jsonpath "$.text" is "Read"

`Receive all messages` waits for the end of the stream, and gives the rest as a list.

* Receive all messages
* Assert body =
  """
  [{"text": "The"}, {"text": "Salt"}, {"text": "Road"}]
  """

## The shop calls back when an order is shipped

A mock is a small server that lasts for one scenario. `${mock[courier]}` is its address.

* Start mock "courier"
* Sign in as "${shop_user}"
* With JSON body
  """
  {"book": 2, "copies": 1, "notify": "${mock[courier]}/shipped"}
  """
* Request "POST" "/orders"
* Assert status "201"
* Assert body includes "{\"book\": 2, \"copies\": 1, \"total\": 20, \"note\": \"\", \"state\": \"packing\"}"
* Save jsonpath "$.id" as "order"

`Receive request` waits until the shop has called. The checks below it look at what the shop sent.

* Receive request on "courier"
* Assert method is "POST"
* Assert url ends with "/shipped"
* Assert jsonpath "$.order" is "${order}"
* Assert jsonpath "$.state" is "shipped"
