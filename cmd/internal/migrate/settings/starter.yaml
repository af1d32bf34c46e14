# Settings for marc2dspace. Remove the # before a setting to use it.
# A flag overrides this file. Paths start from this file's folder.
version: 1

# A built-in profile's name, or a folder: "." is this one.
profile: .

# The DSpace that will import the packages: 6, 7, 8, 9 or 10.
dspace_version: 7

# The language of findings and messages: es or en.
#lang: es

# Items in a batch.
#batch_size: 1000

# Take only the records that meet a condition.
#where: 502 $g contains Bibliotecología

# Reject a record that lacks a mandatory field, instead of warning.
#strict: yes

# The folder of full texts.
#files: pdf

# The list of people: preferred names, variants and identifiers. The
# advisors.csv that convert writes is a start.
#people: people.csv

# Publish the CURP of those who have one. It tells their sex and date of birth.
#publish_curp: yes

# For "marc2dspace sync". delta, load, confirm, verify, adopt and status take the
# ledger and DSpace from here too, when they are given --config.
sync:
  # The file that remembers what was loaded. Back it up with DSpace's database.
  #ledger: ledger.db
  # Where the changes come from: an OAI-PMH server, or a folder of exports.
  #oai: https://catalogo.example.org/cgi-bin/koha/oai.pl
  #set: TESIS
  #folder: entrada
  # Whether each night's input is the whole catalogue, so that what it lacks is withdrawn.
  #full: no
  # DSpace's launcher, an administrator, and the collection for new items.
  #dspace: /dspace/bin/dspace
  #eperson: admin@example.org
  #collection: 123456789/2
  # The community for the collections that the table names in fact.collection.
  #community: 123456789/1
  # How many runs to keep the folders of.
  #keep: 30
