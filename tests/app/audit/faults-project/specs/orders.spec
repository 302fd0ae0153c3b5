# Orders

* Sign in
* Create a customer called "!{fake:name}"

## Place an order with two lines

* With JSON body
  """
  {
    "customerId": "${customer_id}",
    "lines": [{"productId": 1, "quantity": 3}, {"productId": 4, "quantity": 2}]
  }
  """
* Request "POST" "/orders"
* Save jsonpath "$.id" as "order_id"
* Request "GET" "/orders/${order_id}"
* With header "Accept": "application/xml"
* Request "GET" "/orders/${order_id}/invoice"

## Coupons

| product | quantity | coupon |
|---------|----------|--------|
| 2       | 1        | TEN    |
| 3       | 2        | TEN    |
| 6       | 4        | OLD    |

* With JSON body
  """
  {"customerId": "${customer_id}", "coupon": "${coupon}", "lines": [{"productId": ${product}, "quantity": ${quantity}}]}
  """
* Request "POST" "/orders"

## A negative quantity

* With JSON body
  """
  {"customerId": "${customer_id}", "lines": [{"productId": 1, "quantity": -2}]}
  """
* Request "POST" "/orders"

## An order reduces the stock

* With JSON body
  """
  {"sku": "!{uuid}", "name": "Limited winter blend, 250 g tin", "category": "seasonal", "price": 15.5, "stock": 10}
  """
* Request "POST" "/products"
* Save jsonpath "$.id" as "product_id"
* Order "3" of product "${product_id}"
* Request "GET" "/products/${product_id}"
* Request "DELETE" "/products/${product_id}"

## Cancel an order twice

* Order "1" of product "5"
* Request "POST" "/orders/${order_id}/cancel"
* Request "POST" "/orders/${order_id}/cancel"

## A customer's orders

* Order "2" of product "7"
* Order "1" of product "2"
* Request "GET" "/customers/${customer_id}/orders"

## The latest orders

* Request "GET" "/orders?limit=5"

___
* Request "DELETE" "/customers/${customer_id}"
