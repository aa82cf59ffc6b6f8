// The course: one idea a lesson, in order.

/** @import { Seat } from '../lib/types.js' */

/**
 * @typedef {object} Lesson
 * @property {string} slug
 * @property {string} title
 * @property {string} summary
 * @property {string[]} idea Paragraphs, in which stars enclose a term that is being defined.
 * @property {string} [challenge] The one that is practised.
 * @property {{spec: any, adversary: string}} [match] What is played if there is no challenge.
 * @property {boolean} [drawn] Whether the game's diagram is the point of it, and so belongs on the board.
 * @property {Seat} seat
 * @property {string} goal
 * @property {number} target The score that meets the goal.
 * @property {string[]} hints From a nudge to the answer.
 * @property {string} takeaway
 */

/** @type {Lesson[]} */
export const LESSONS = [
  {
    slug: 'ratio',
    title: 'The competitive ratio',
    summary: 'Measure an algorithm against hindsight.',
    idea: [
      'A cache holds three pages. A request for any other page is a *miss*: it costs 1, and a page must leave to make room. The algorithm *LRU* evicts the least recently used one.',
      'LRU is an *online algorithm*: it answers each request without knowing the next. You are its *adversary*, and choose the requests. The *optimum* is the least that your requests could have cost with hindsight. Your score is LRU’s cost divided by the optimum.',
    ],
    challenge: 'first-game',
    seat: 'adversary',
    goal: 'In twelve requests, make LRU pay twice the optimum.',
    target: 2,
    hints: [
      'A request for a cached page costs LRU nothing, and you have only twelve.',
      'Once the cache is full, exactly one page is missing from it.',
      'Go round the pages, 0 1 2 3, three times.',
    ],
    takeaway:
      'The highest score that an adversary can keep up in the long run is the algorithm’s *competitive ratio*. Here LRU can be made to miss every time, while hindsight misses once in three. In a longer game your score would approach 3.',
  },
  {
    slug: 'optimum',
    title: 'The optimum',
    summary: 'Hindsight changes its plan with every request.',
    idea: [
      'Skis cost 1 a trip to rent, or 10 to buy. The algorithm rents nine times and buys on the tenth trip. You decide when the season ends.',
      'The optimum is not a second player who has to live with its choices. After every trip it is worked out afresh: what would the season have cost, had it been known to end now?',
    ],
    challenge: 'ski-rental',
    seat: 'adversary',
    goal: 'End the season when the skier has most to regret: a score of 1.9.',
    target: 1.9,
    hints: [
      'While the skier rents, hindsight would have rented too.',
      'A purchase is wasted if the skis are never used again.',
      'End the season right after the tenth trip.',
    ],
    takeaway:
      'The skier paid 9 in rent and 10 for the skis, where hindsight buys at once for 10. Buying on any other trip lets an adversary do even better. So when you cannot know the future, rent until the rent would reach the price: you then pay less than twice the optimum.',
  },
  {
    slug: 'phases',
    title: 'Phases',
    summary: 'Why no adversary gets more than 3 from LRU.',
    idea: [
      'Cut the requests into *phases*: a phase goes on as long as it has at most three different pages, which is what the cache holds. The request for a fourth starts the next one.',
      'The game is that of the first lesson, but longer, and its phases are drawn as you play. Count the misses in each. To save tapping, type a few pages and say how many times to send them.',
    ],
    challenge: 'beat-lru',
    drawn: true,
    seat: 'adversary',
    goal: 'Get three misses out of every phase, for a score of 2.7 or more.',
    target: 2.7,
    hints: [
      'LRU never evicts a page that was requested in the current phase, so each page misses at most once in it.',
      'Short phases are best: three requests, and three misses.',
      'Type 0 1 2 3 under Pages, put 15 under Times, and send.',
    ],
    takeaway:
      'In a phase LRU misses at most 3 times, and each new phase costs the optimum at least 1, since four pages do not fit in three slots. That is the whole proof that LRU’s ratio is at most 3, or k for a cache of k pages. You fell short of 3 only because both sides paid to fill the cache.',
  },
  {
    slug: 'algorithm',
    title: 'The algorithm’s seat',
    summary: 'Try to do better than LRU yourself.',
    idea: [
      'Now you are the cache, and choose which page to evict. The adversary is built in, and always asks for the page that you lack.',
      'You will miss every time, whatever you do. But your evictions decide what it asks for next, and so how much the optimum has to pay. In this seat a lower ratio is better.',
    ],
    match: {
      spec: { game: { kind: 'paging', k: 3, pages: 4 }, algorithm: 'remote', steps: 12 },
      adversary: 'cruel',
    },
    seat: 'algorithm',
    goal: 'Answer all twelve requests, and keep the ratio down to 2.',
    target: 2,
    hints: [
      'The page that you evict is the next request.',
      'If the requests stay among three pages, the optimum pays nothing for them. Make them visit all four.',
      'Evict the page that was used longest ago.',
    ],
    takeaway:
      'An adversary that can predict you makes you miss every request, while the optimum misses at most once in three. So no *deterministic* algorithm, one that tosses no coins, has a ratio below the size of its cache. LRU is as good as any of them.',
  },
  {
    slug: 'chance',
    title: 'Chance',
    summary: 'Coins make an algorithm hard to aim at.',
    idea: [
      'The *marking algorithm* marks each page that is requested, and evicts an unmarked one at random. When all are marked, a new phase starts and the marks are erased.',
      'You are an *oblivious* adversary: you know the rule, but never see the coins or the cache. Your score uses the algorithm’s *expected cost*, its average over all tosses, so luck plays no part.',
    ],
    challenge: 'marking-unseen',
    seat: 'adversary',
    goal: 'Score 1.5 or more in 24 requests, without seeing the cache.',
    target: 1.5,
    hints: [
      'A page that was requested in this phase is marked, and certainly cached. Asking for it is wasted.',
      'The page that the last phase left out is a certain miss. Each unmarked page may be one.',
      'Type 0 1 2 3 under Pages, put 6 under Times, and send.',
    ],
    takeaway:
      'The requests that cost LRU 3 misses a phase cost this algorithm 1 + 1/3 + 1/2 on average, about 1.83. You know that one unmarked page is gone, but not which. With k slots, chance brings the ratio down from k to at most about 2 ln k.',
  },
  {
    slug: 'knowledge',
    title: 'What the adversary may know',
    summary: 'The same coins, tossed in plain view.',
    idea: [
      'The algorithm and the game are those of the last lesson. But now you are an *adaptive* adversary: you see each eviction before you choose the next request.',
    ],
    challenge: 'marking-seen',
    seat: 'adversary',
    goal: 'Make the marking algorithm miss all 24 requests, for a score of 2.4.',
    target: 2.4,
    hints: [
      'No fixed sequence will do. Look at the cache after each request.',
      'Always ask for the one page that is not cached.',
    ],
    takeaway:
      'Against an adversary who sees the coins fall, chance is worth nothing: marking missed as often as LRU did. A ratio for an algorithm that tosses coins therefore means little until you say what the adversary may know.',
  },
  {
    slug: 'greedy',
    title: 'When no ratio holds',
    summary: 'The cheapest move can be the worst plan.',
    idea: [
      'Two *servers* stand on a line. You request a point, and the algorithm must move a server there, paying the distance. This is the *k-server problem*, with k = 2.',
      'The *greedy* algorithm always sends the nearer server, which is the cheapest answer to each single request.',
    ],
    challenge: 'greedy-servers',
    seat: 'adversary',
    goal: 'Make greedy pay ten times the optimum, or more.',
    target: 10,
    hints: [
      'Find requests that two well-placed servers would serve for nothing.',
      'Server B is too far from points 0 and 1 ever to be the nearer one.',
      'Type 1 0 under Points, put 25 under Times, and send.',
    ],
    takeaway:
      'The optimum paid 4 once to bring the far server over, and then nothing. Greedy pays 1 for ever, so its ratio is *unbounded*. Like a skier who never buys, it keeps no account of what its small payments add up to.',
  },
  {
    slug: 'work-function',
    title: 'The work function',
    summary: 'An algorithm that keeps account of its regret.',
    idea: [
      'For each position of the servers, the *work function* is the least that it could cost to serve the requests so far and end there. It is drawn as bars while you play. The lowest bar is the optimum.',
      'The *work function algorithm* looks at the positions that serve the request, and takes the one whose bar plus the cost of moving there is least. Try the trick that beat greedy, and watch the bars.',
    ],
    challenge: 'two-servers',
    drawn: true,
    seat: 'adversary',
    goal: 'Make it bring the far server over, and finish at a score of 3.',
    target: 3,
    hints: [
      'Go to and fro between points 1 and 0. One bar stays where it is while the others grow.',
      'As with the skis, the regret is greatest just after the large payment.',
      'Ask for 1 0 1 0 1, and finish the match.',
    ],
    takeaway:
      'Once the small moves had added up, the algorithm made the large one, as the skier did. A short game can catch it at 3, but in the long run its ratio with two servers is 2. With k servers it is proven to be at most 2k - 1; whether it is k is an open problem.',
  },
];
