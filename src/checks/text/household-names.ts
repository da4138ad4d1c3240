import { wordSet } from "./words.ts";

/** Services and companies that any business mentions. Those that are dictionary words, such as Zoom, need no entry. */
const HOUSEHOLD_NAMES = wordSet(`
  adobe airbnb airtable aldi amazon amex android anthropic asana atlassian aws azure bbc bing bluesky calendly canva chatgpt
  claude cloudflare cnn costco deliveroo dhl docusign doordash dropbox ebay etsy eventbrite facebook fedex figma forbes github
  gitlab glassdoor gmail godaddy google hubspot ibm ikea instagram ios ipad iphone jira kickstarter klarna klaviyo lidl linkedin
  linux lyft mailchimp mastercard meta microsoft netflix openai patreon paypal pinterest quickbooks reddit revolut salesforce
  samsung sap sendgrid shopify skype snapchat spotify squarespace substack techcrunch tesco tiktok trello tripadvisor trustpilot
  twilio uber ups usps venmo vimeo walmart webflow wechat whatsapp wikipedia wix woocommerce wordpress xero youtube zapier zendesk`);

export function isHouseholdName(form: string): boolean {
  return HOUSEHOLD_NAMES.has(form);
}
