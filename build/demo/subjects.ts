/** A kind of thing that a path survey reports. Where there is a list, each note takes one item. */
export interface Subject {
  readonly tags: Readonly<Record<string, readonly string[]>>;
  readonly descriptions: readonly string[];
  readonly comments: readonly string[];
  readonly closing: string;
}

export const SUBJECTS: readonly Subject[] = [
  {
    tags: { barrier: ['gate'], material: ['wood', 'metal'], condition: ['poor', 'broken'] },
    descriptions: [
      'Gate on the path to {place} has dropped and must be lifted to open',
      'Latch missing from the field gate above {place}; tied shut with twine',
      'Gatepost rotten at the base, on the lane out of {place}',
    ],
    comments: ['The farmer is happy for us to rehang it.', 'Needs two people and a new hinge.'],
    closing: 'Rehung, and it now closes by itself.',
  },
  {
    tags: { information: ['guidepost'], tourism: ['information'], condition: ['fair', 'poor'] },
    descriptions: [
      'Fingerpost for {place} points down the wrong track',
      'Lettering on the sign to {place} has weathered away',
      'No waymark where the path forks, ten minutes from {place}',
    ],
    comments: ['Met two walkers who went astray here.', 'A new oak finger is on order.'],
    closing: 'New sign is up.',
  },
  {
    tags: { highway: ['path'], surface: ['gravel', 'ground', 'rock'], hazard: ['erosion'] },
    descriptions: [
      'Path washed out for about 20 m on the climb from {place}',
      'Blocked drain is sending water down the steps near {place}',
      'Walkers are skirting a bog above {place} and widening the path',
    ],
    comments: ['Worse after last week’s rain.', 'There is enough stone nearby to pitch it.'],
    closing: 'Drain cleared and the surface made good.',
  },
  {
    tags: { bridge: ['yes'], highway: ['footway'], width: ['0.8', '1', '1.2', '1.5'] },
    descriptions: [
      'Two loose planks on the footbridge below {place}',
      'Handrail gives way on the upstream side of the bridge near {place}',
    ],
    comments: ['Taped off for now.', 'The beams are sound; only the deck needs work.'],
    closing: 'Repaired and checked under load.',
  },
  {
    tags: { obstacle: ['fallen_tree'], passable: ['yes', 'no', 'on_foot'] },
    descriptions: [
      'Ash down across the bridleway to {place}',
      'Windblown larch hanging over the track in the wood by {place}',
    ],
    comments: ['Too big for a bow saw.', 'The estate has been told.'],
    closing: 'Cut up and stacked beside the track.',
  },
  {
    tags: { amenity: ['bench'], backrest: ['yes', 'no'], seats: ['2', '3', '4'] },
    descriptions: [
      'New bench looking towards {place}, not yet on the map',
      'Bench at the viewpoint over {place} has a split slat',
    ],
    comments: ['Position checked on a second visit.', 'The parish council looks after this one.'],
    closing: 'Dealt with on the autumn round.',
  },
  {
    tags: { man_made: ['cairn'], height: ['0.5', '1', '1.5', '2'] },
    descriptions: [
      'Cairn marking the way down to {place} has collapsed',
      'Stray cairn leads off the route above {place}',
    ],
    comments: ['This one matters in mist.', 'Half an hour’s work for one person.'],
    closing: 'Sorted out; the line is clear again.',
  },
];

/** Villages of the English Lake District, roughly placed. */
export const PLACES: readonly (readonly [name: string, lat: number, lon: number])[] = [
  ['Ambleside', 54.43, -2.96],
  ['Buttermere', 54.54, -3.28],
  ['Coniston', 54.37, -3.08],
  ['Elterwater', 54.43, -3.04],
  ['Glenridding', 54.54, -2.95],
  ['Grasmere', 54.46, -3.02],
  ['Keswick', 54.6, -3.13],
  ['Rosthwaite', 54.52, -3.15],
  ['Threlkeld', 54.62, -3.06],
  ['Troutbeck', 54.42, -2.91],
  ['Wasdale Head', 54.47, -3.25],
];
