/** An imported variable with a setting's name would change how a run works, and could even start a command. */
const SETTINGS = `base_url timeout follow_redirects max_redirects max_response_size verify_ssl ca_file cert_file key_file
  proxy http2 cache_get server_command server_ready_url server_timeout server_url openapi openapi_url openapi_ignore strict gateway_access_key
  report_request report_response reporters overwrite_reports mask_secrets replace_whitespace_in_console
  session_properties unknown_placeholders dialects csv_delimiter allow_multiline_step allow_case_sensitive_tags
  cert_passphrase STEP_IMPL_DIR test_timeout API_URL cucumber_api_verbose catalog catalog_config_dir catalog_token_origins`;

/** The usual variables of a desktop or a build machine, which would win over a property. */
const SYSTEM = "PATH HOME USER USERNAME HOST HOSTNAME NAME PWD LANG LANGUAGE SHELL TEMP TMP TERM OS PORT CI";

const NAMES = new Set(`${SETTINGS} ${SYSTEM}`.split(/\s+/));

/** Whether a name means something already. Settings with a dot are not listed, since no imported name keeps one. */
export function isReserved(name: string): boolean {
  return NAMES.has(name) || /^(_|gauge_)|^(https?|no)_proxy$/i.test(name);
}
