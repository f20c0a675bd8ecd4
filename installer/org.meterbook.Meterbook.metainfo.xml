<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.meterbook.Meterbook</id>
  <name>Meterbook</name>
  <summary>See what your LLM usage costs, exactly</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-only</project_license>
  <description>
    <p>
      Meterbook reads logs of API responses, coding agents' logs and providers' billing data into one file on your
      machine. It keeps token counts, and never prompts.
    </p>
    <ul>
      <li>Spend per day by model, cache hit rate and reasoning share</li>
      <li>Why spend changed, and budgets with forecasts</li>
      <li>A prompt's cost before you send it</li>
      <li>Invoices, and reconciliation with the provider's bill</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.meterbook.Meterbook.desktop</launchable>
  <provides>
    <binary>meterbook</binary>
    <binary>meterbook-desktop</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
