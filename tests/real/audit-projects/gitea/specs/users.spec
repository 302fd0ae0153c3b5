# Users

* Use basic authentication "ann": "${password}"

## Who am I

* Request "GET" "/version"
* Request "GET" "/user"

## Create, change and delete a user

* Store "login" = "u!{fake:digits:8}" in scenario
* With JSON body
  """
  {"username": "${login}", "email": "${login}@example.com", "full_name": "!{fake:name}", "password": "${password}"}
  """
* Request "POST" "/admin/users"
* With JSON body
  """
  {"login_name": "${login}", "source_id": 0, "location": "Oslo"}
  """
* Request "PATCH" "/admin/users/${login}"
* Request "GET" "/users/${login}"
* Request "GET" "/users/search?q=${login}"
* Request "DELETE" "/admin/users/${login}"
* Request "GET" "/users/${login}"

## Make a token

* With JSON body
  """
  {"name": "ci-!{uuid}", "scopes": ["read:user"]}
  """
* Request "POST" "/users/ann/tokens"
* Request "GET" "/users/ann/tokens"

## A repository that is kept

* Create a repository
* Request "GET" "/user/repos"
* Request "GET" "/repos/search?limit=2&sort=created&order=desc"
