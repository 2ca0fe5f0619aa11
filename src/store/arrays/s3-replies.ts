import { DomUtils, parseDocument } from 'htmlparser2';

type XmlNode = ReturnType<typeof parseDocument> | ReturnType<typeof DomUtils.getElementsByTagName>[number];

export interface Listing {
  readonly objects: readonly { readonly key: string; readonly size: number; readonly writtenAt: Date }[];
  readonly isTruncated: boolean;
}

export interface Refusal {
  readonly code: string;
  /** For the user: what the server said, and what to do about it. */
  readonly fault: string;
  /** `passing` may be gone at the next try; `throttled` is gone after a wait. */
  readonly kind: 'lasting' | 'passing' | 'throttled';
}

const KEY_FAULTS = ['InvalidAccessKeyId', 'SignatureDoesNotMatch', 'ExpiredToken', 'InvalidToken'];

function parse(body: Buffer): XmlNode {
  return parseDocument(body.toString(), { xmlMode: true });
}

function textOf(parent: XmlNode, tag: string): string {
  return DomUtils.textContent(DomUtils.getElementsByTagName(tag, parent, true, 1)).trim();
}

/** Null if the body is no page of a bucket's listing. */
export function readListing(body: Buffer): Listing | null {
  const [root] = DomUtils.getElementsByTagName('ListBucketResult', parse(body), true, 1);
  if (!root) return null;
  const objects = DomUtils.getElementsByTagName('Contents', root).map((object) => ({
    key: textOf(object, 'Key'),
    size: Number(textOf(object, 'Size')),
    writtenAt: new Date(textOf(object, 'LastModified')),
  }));
  return { objects, isTruncated: textOf(root, 'IsTruncated') === 'true' };
}

/** A reply to HEAD has no body, so the status alone has to be enough. */
export function readRefusal({ status, headers }: Response, body: Buffer, method: string): Refusal {
  const error = parse(body);
  const code = textOf(error, 'Code');
  const advice = adviceFor(status, code, headers.get('x-amz-bucket-region') ?? textOf(error, 'Region'));
  const fault = `it answers ${`${status} ${code}`.trim()}.${advice && ` ${advice}`}`;
  if (code === 'SlowDown' || status === 429 || status === 503) return { code, fault, kind: 'throttled' };
  const mayBeTimeout = code === 'RequestTimeout' || status === 408 || (status === 400 && method === 'HEAD');
  return { code, fault, kind: mayBeTimeout || status >= 500 ? 'passing' : 'lasting' };
}

function adviceFor(status: number, code: string, region: string): string {
  if (status === 301 || status === 307 || code === 'AuthorizationHeaderMalformed')
    return `The bucket is in another region: set AWS_REGION to ${/^[\w-]+$/.test(region) ? region : 'that region'}.`;
  if (KEY_FAULTS.includes(code)) return 'Check AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_SESSION_TOKEN.';
  if (code === 'RequestTimeTooSkewed') return "Set this machine's clock.";
  if (status !== 403) return '';
  return (
    'The key needs s3:GetObject, s3:PutObject and s3:DeleteObject on the objects, and s3:ListBucket on the bucket. ' +
    'Without s3:ListBucket, S3 answers 403 for an object that is only missing.'
  );
}
