# Products

## Look up a product

| id |
|----|
| 1  |
| 3  |
| 5  |

* Request "GET" "/products/${id}"

## A product that does not exist

* Request "GET" "/products/99999"

## Page through the products

* Request "GET" "/products?page=1&limit=3"
* Request "GET" "/products?page=2&limit=3"

## Filter by category

* With query "category": "tea"
* Request "GET" "/products"

## A category with no products

* With query "category": "bicycles"
* Request "GET" "/products"

## Cheapest first

* With query "sort": "price"
* Request "GET" "/products"
