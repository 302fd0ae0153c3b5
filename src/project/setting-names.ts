/** The settings that a named client can have too, as `client.NAME.timeout`. From `verify_ssl` on, they shape its connections. */
export const CLIENT_SETTINGS: readonly string[] = namesIn(`base_url timeout follow_redirects max_redirects
  max_response_size verify_ssl ca_file cert_file key_file cert_passphrase proxy http2`);

/** The settings of specrun itself that have no dot in their names. */
export const SETTINGS: readonly string[] = [
  ...CLIENT_SETTINGS,
  ...namesIn(`cache_get server_command server_ready_url server_timeout openapi openapi_url openapi_ignore audit_ignore
    gateway_access_key report_request report_response reporters overwrite_reports mask_secrets
    replace_whitespace_in_console strict session_properties unknown_placeholders dialects csv_delimiter
    allow_multiline_step allow_case_sensitive_tags STEP_IMPL_DIR test_timeout catalog catalog_config_dir
    catalog_token_origins gauge_specs_dir gauge_spec_file_extensions gauge_concepts_dir gauge_exclude_dirs
    gauge_data_dir gauge_reports_dir`),
];

function namesIn(text: string): string[] {
  return text.split(/\s+/);
}
