import { rarityOf } from "../text/dictionary.ts";
import { fold, stemOf } from "../text/words.ts";
import { ENGLISH_CONCEPTS } from "./english-concepts.ts";
import { ENGLISH_WEIGHTY } from "./english-weighty.ts";
import type { LanguageData } from "./language-data.ts";

export const ENGLISH: LanguageData = {
  name: "English",
  stem: (word) => stemOf(fold(word)),
  rarity: rarityOf,
  decimalMark: ".",
  hasMonthFirstDates: true,
  pastForm:
    /[^e]ed$|^(?:began|bought|brought|built|cut|fell|grew|grown|led|left|lost|paid|ran|rose|sold|spent|taught|won)$/,
  roles: {
    filler: `on at for with as into onto across through throughout via along alongside among upon during towards toward
      out up down back there here then also too very really just simply quite truly even again actually such own itself
      themselves ourselves be been being having do doing done than how what where why whose whom ever yet still already
      right straight indeed well as_well in_fact of_course by_the_way as_ever as_always in_short that_is_why
      which_is_why good_news great_news big_news please ps p_s sorry proud proudly excited thrilled delighted pleased
      glad happily happy_to announce announced announces announcing introducing meanwhile plus_side great lovely
      wonderful brilliant fantastic amazing thanks_to something someone anything somebody else one_of able either ones
      respectively alone once away together_with like such_as e_g for_example etc called named known_as officially
      finally first_up next_up quick_reminder remember note_that however though overall additionally furthermore
      moreover each_other behind based_on around_the comes_in come_in comes_as come_as made_up make_up makes_up
      these_days a_bit far so_far to_date each_one put puts going gone went go goes came come comes coming made make
      makes making took taken taking take takes let lets day_to_day end_to_end from_end_to_end all_told on_offer
      two_cents up_front for_that_matter unfortunately one_thing_to_know a_little a_penny a_cent a_thing the_one_and
      apiece zero_day`,
    indefinite: "a an",
    definite: "the this these those that",
    we: "we i we_plan",
    our: "our ours us my me",
    us: "us me",
    me: "i my me",
    you: "you your yours yourself",
    pronoun: "it its they their them he his him she her this that these those both",
    its: "its their his her",
    verb: `is are am has have does do can get gets getting offer offers offering provide provides providing give gives
      giving feature features featuring remain remains becomes become means mean receive receives enjoy enjoys available
      hold holds expect boasts`,
    is: "is are am",
    past: "was were had did got gave offered provided became received held",
    gets: "get receive enjoy can benefit",
    will: "will shall going_to",
    maybe: "could might may would should perhaps maybe probably possibly expected_to hoping_for hoped_for",
    yes: "yes yep absolutely true",
    not: "not no never nor neither none nothing nobody non false unavailable lacks lack nope no_need",
    without: "without except excluding apart_from other_than",
    all: `all every each always any everyone everybody everything entire entirely everywhere anywhere whole fully
      whatever both whichever whoever anyone anybody`,
    some: `some most many several few usually typically often sometimes mostly partly partially selected select certain
      generally normally majority mainly`,
    most: "most mostly majority usually typically generally normally mainly",
    average: "average on_average median typical",
    only: "only solely exclusively exclusive",
    planned: `planned plan_to plans_to planning planning_to plan_on intend intends proposed roadmap in_the_works
      on_the_way on_its_way coming_soon soon upcoming forthcoming in_development in_progress underway under_way pending
      working_on working_towards working_toward pursuing applied_for applying_for yet_to expect_to expects_to due_in
      due_to_open scheduled_for slated set_to exploring explored considering under_consideration to_follow on_our_list
      in_the_pipeline next_year_we is_coming_in are_coming_in is_coming_to coming_in coming_next coming_later
      expected_in expected_for expected_by pencilled_in penciled_in is_due are_due awaiting plans_for we_plan`,
    aim: `aim_to aims_to aims aim aiming hope_to hopes_to hoping_to want_to wants_to targeting seeks goal_is goal_of
      target_is target_of our_target aim_is`,
    lapsed: `lapsed expired inactive discontinued withdrawn withdrew suspended ended retired churned former formerly
      previously no_longer ex stopped ceased phased_out closed_in closed_down shut_down anymore any_more used_to_be
      we_used_to i_used_to ran_out not_renewed not_been_renewed was_revoked been_revoked went_out_of finished_in`,
    now: "now today currently already right_now at_present tonight",
    and: "and plus as_well_as along_with including",
    or: "or nor",
    but: "but while whereas although because so which who that_means otherwise",
    if: "if when whenever unless provided_that as_long_as once_you whether",
    contrast: `instead instead_of rather rather_than unlike versus vs not_just not_only no_matter elsewhere up_to_you
      yourself your_own_job separately with_or_without whether_or_not or_not regardless`,
    over: `over more_than greater_than at_least upwards_of above in_excess_of north_of exceeds exceeded well_over
      just_over no_fewer_than no_less_than`,
    under: `under less_than fewer_than below at_most within up_to no_more_than as_many_as maximum_of a_maximum_of max
      capped_at limited_to just_under`,
    about: "about around roughly approximately approx nearly almost close_to circa some an_estimated",
    starting: `start_at starts_at starting_at start_from starts_from starting_from begin_at begins_at as_little_as
      as_low_as from`,
    from: "from between",
    to: "to through thru until till",
    since: "since",
    until: "until till through valid_to expires expires_on expires_in ends ends_on",
    in: "in",
    per: "per a an each every once_a once_every",
    outOf: "out_of in in_every of_every out_of_every",
    of: "of",
    by: "by",
    plus: "plus or_more and_over or_over and_up or_older and_above",
    ago: "ago later on the_year_before the_previous_year a_year_earlier year_on_year the_month_before earlier",
    total: "total in_total altogether combined together in_all between_them totalling totals",
    sum: `comes_to come_to works_out work_out adds_up add_up that_is that_makes which_makes would_make would_cost
      would_pay the_other the_rest the_remaining equals equivalent leaves you_are_at`,
    subset: "including of_which of_whom",
    suppose: `imagine suppose supposing say_you say_your say_a let_us_say picture pretend what_if hypothetically
      think_of think_about for_instance say_it say_that`,
    opinion: `we_think we_believe i_think i_believe we_feel we_want i_want in_our_view in_my_view we_love we_know i_know
      we_care`,
    courtesy: `thank thanks grateful hope wish wishing look_forward looking_forward would_love would_like can_not_wait
      see_you let_us_know let_me_know tell_us tell_me get_in_touch in_touch reach_out hear_from feel_free
      congratulations welcome_to you_are_invited invite invited stay_tuned happy_to_help here_to_help love_to no_problem
      no_worries hit_reply reply here_is here_are this_post this_article this_guide this_thread a_thread
      walk_you_through let_us keep_this_short learn_more read_more find_out_more more_information more_details
      for_immediate_release press_release notes_to_editors with_love come_and_see_us below_we`,
    greeting: `hi hello hey dear greetings good_morning good_afternoon good_evening regards best_regards kind_regards
      warm_regards best_wishes warmly cheers sincerely all_the_best yours_sincerely happy_holidays merry_christmas`,
    stamp: `last_updated updated posted posted_on published published_on written date dated copyright issue edition
      embargoed_until last_reviewed update quick_update as_of as_at correct_as`,
    caption: `subject preview preheader title headline re fwd q a question answer when where what who details tip note
      media_contact press_contact contact how_long`,
    say: `said says say told tells wrote writes added adds noted notes explained explains stated states commented
      recalls recalled raved raves remarked shared shares puts_it put_it put_it_this_way according_to in_the_words_of`,
  },
  classes: {
    generic: `company business firm organisation brand team plan package tier option product service thing way people
      person folks number figure amount place time part kind type range lot everyday title name role fact result stuff
      side platform tool solution level size`,
    slight: `handle run use cover draw attract record measure see saw seen reach count combine carry work spend process
      move comprise consist span account build choose add switch arrive new another full complete bring brought taste
      fit house stand sit deliver serve support start keep manage log clock list look host present join find try overall
      own first help off drew drawn clinic practice charity branch site spot shop venue office studio agency software
      base level size owe turn put send sent visit enjoy equal mark stretch extend last spread feature hit operate
      organise organize provide treat pick select expect report act submit apply attend look_after set stay ask answer
      prepare occupy doors hours single end earn worth`,
    adding: "add new another join switch added",
    lessening: `deputy vice assistant acting interim junior trainee shortlist finalist nominate nominee runner_up
      replica unopened unworn unused`,
    command: `add aim allow ask avoid bring build call check choose compare consider come contact discover do download
      drink drop email enjoy explore file find follow forward give grab get head join keep learn leave let list look
      make meet message note order pack pair pay phone pick plan pop put read register remember reserve review ring save
      schedule see send set share shop sign spend stay stop subscribe tag take talk tell text think treat try use visit
      wait walk watch write book buy claim click apply donate help switch secure request browse press double hire warm rest stretch breathe repeat relax soak stir bake boil steep brew rinse wash sleep simmer chill`,
    offer: `free include available price cost fee discount guarantee warranty refund deliver ship subscription member
      membership customer client patient guest student user volunteer staff app trial open book certified parking
      welcome allowed provide offer support integrate ticket package tier pricing founder company platform product
      software service trusted serve founded donation gift extra complimentary unlimited anytime any_time lifetime
      never_expire forever`,
    job: `founder cofounder ceo cto cfo coo cmo president chair chairman chairwoman director manager head chief lead
      leader officer owner partner vp coordinator supervisor principal secretary treasurer trustee engineer designer
      chef editor specialist executive accountant surveyor adviser advisor consultant therapist nurse coach teacher`,
    label: `step part chapter section page figure fig table tip option phase stage level tier day week lesson item
      question rule reason myth mistake episode issue volume no number type series form version v top room suite floor
      route act article grade class round platform unit`,
    textPart: `tip way step thing reason cause question lesson mistake idea example point rule sign trend myth takeaway
      thought note option choice part section chapter word sentence line paragraph habit trick secret principle strategy
      tactic factor type kind fact benefit pitfall problem challenge change update story key goal approach method
      practice check essential basic highlight insight prediction phase stage side item answer read number`,
    individual: "person head guest adult attendee participant ticket",
    meeting: "call chat meet meeting demo talk coffee conversation spare calendar suit",
    street: "street st road rd avenue ave lane drive boulevard blvd way square place court row quay terrace",
    opposite: "shut excluded banned prohibited forbidden closed exclude plus_vat ex_vat plus_tax",
  },
  concepts: ENGLISH_CONCEPTS,
  numbers: `zero=0 one=1 two=2 three=3 four=4 five=5 six=6 seven=7 eight=8 nine=9 ten=10 eleven=11 twelve=12 thirteen=13
    fourteen=14 fifteen=15 sixteen=16 seventeen=17 eighteen=18 nineteen=19 twenty=20 thirty=30 forty=40 fifty=50
    sixty=60 seventy=70 eighty=80 ninety=90`,
  scales: "dozen=12 hundred=100 thousand=1e3 lakh=1e5 million=1e6 crore=1e7 billion=1e9 trillion=1e12 bn=1e9 mn=1e6",
  vagueScales: "dozens=12 hundreds=100 thousands=1e3 millions=1e6 billions=1e9",
  fractions: "half=2 halved=2 third=3 thirds=3 quarter=4 quarters=4 fifth=5 fifths=5 tenth=10 tenths=10",
  multiples: "twice=2 double=2 doubled=2 doubling=2 triple=3 tripled=3 trebled=3 quadrupled=4 tenfold=10",
  relativeYears: "last_year=-1 this_year=0 next_year=1",
  units: {
    $: "dollar dollars bucks us_dollars",
    "¢": "cent cents",
    "€": "euro euros",
    "£": "pound pounds quid",
    p: "pence",
    "¥": "yen",
    "₹": "rupee rupees",
    chf: "francs",
    "%": "percent per_cent pct percentage_points percentage_point",
    x: "times fold",
    ms: "millisecond milliseconds",
    sec: "secs second seconds",
    min: "mins minute minutes",
    h: "hr hrs hour hours",
    day: "day days business_days working_days",
    week: "wk week weeks",
    fortnight: "fortnight",
    month: "mo month months",
    year: "yr yrs year years annum",
    decade: "decade decades",
    mm: "millimeter millimeters millimetres",
    cm: "centimeter centimeters centimetres",
    m: "meter meters metre metres",
    "°": "degree degrees",
    km: "kilometer kilometers kilometre kilometres",
    inch: "inch inches",
    m2: "square_metres square_meters sq_m",
    ft: "foot feet",
    mi: "mile miles",
    g: "gram grams",
    kg: "kilo kilos kilogram kilograms",
    t: "ton tons tonne tonnes",
    lb: "lbs",
    oz: "ounce ounces",
    l: "litre litres liter liters",
    kwh: "kilowatt_hours",
    mb: "megabyte megabytes",
    gb: "gigabyte gigabytes",
    tb: "terabyte terabytes",
  },
  rates: {
    quarter: "quarterly",
    h: "hourly",
    day: "daily nightly",
    week: "weekly",
    month: "monthly",
    year: "yearly annually annual",
  },
  months: `January/Jan February/Feb March/Mar April/Apr May June/Jun July/Jul August/Aug September/Sept/Sep October/Oct
    November/Nov December/Dec`,
  weekdays: `monday/mondays/mon tuesday/tuesdays/tue/tues wednesday/wednesdays/wed thursday/thursdays/thu/thurs
    friday/fridays/fri saturday/saturdays/sat sunday/sundays/sun`,
  weekParts: "weekday=01234 weekdays=01234 weekend=56 weekends=56",
  patterns: {
    clock: String.raw`\d\d?(?:[.:][0-5]\d)?(?: ?[ap]\.?m\b| o['’]clock|(?=(?: ?[-–] ?| to )\d\d?(?:[.:]\d\d)? ?[ap]\.?m\b))|(?:half past )?(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)(?: o['’]clock)|half past \w+|noon\b|midday\b`,
    clockInWords: /noon|midday|clock|half past/i,
    numericDate: String.raw`\d\d?[-/.]\d\d?[-/.]\d{4}`,
    quarter: "(?:(first)|(second)|(third)|(fourth|last)) quarter,? (?:of )?",
  },
  weighty: ENGLISH_WEIGHTY,
};
