"""What the site tells search engines and other programs: schema.org data, previews, a sitemap and VoID."""
