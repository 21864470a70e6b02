(for-each load '("chez.scm" "snapshot.scm" "serve.scm"))
(main)
