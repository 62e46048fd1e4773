import { checksumOf } from '../frames';

export const sentence = (body: string) =>
  `$${body}*${checksumOf(body).toString(16).toUpperCase().padStart(2, '0')}\r\n`;

/** At 46.5° north, 14.25° east, unless `lat` says otherwise. */
export const gga = (time = '120000', quality = 1, lat = '4630.000') =>
  sentence(`GNGGA,${time},${lat},N,01415.000,E,${quality},08,1.2,300.5,M,45.0,M,,`);

export const rmc = (time = '120000', date = '010524', status = 'A') =>
  sentence(`GPRMC,${time},${status},4630.000,N,01415.000,E,2.0,90.0,${date},,`);

export const HERE = { lat: 465_000_000, lon: 142_500_000 };
