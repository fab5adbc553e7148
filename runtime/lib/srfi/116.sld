;;; Immutable lists.

(define-library (srfi 116)
  (export ipair ipair? icar icdr xipair icar+icdr replace-icar replace-icdr not-ipair? null-ilist?
          ilist ilist? (rename ilist? proper-ilist?) dotted-ilist? pair->ipair ipair->pair
          list->ilist ilist->list tree->itree itree->tree gtree->itree gtree->tree iq iapply icaar
          icadr icdar icddr icaaar icaadr icadar icaddr icdaar icdadr icddar icdddr icaaaar icaaadr
          icaadar icaaddr icadaar icadadr icaddar icadddr icdaaar icdaadr icdadar icdaddr icddaar
          icddadr icdddar icddddr ipair* make-ilist ilist-tabulate ilist-copy iiota ilist= ilist-ref
          ifirst isecond ithird ifourth ififth isixth iseventh ieighth ininth itenth itake idrop
          ilist-tail itake-right idrop-right isplit-at ilast last-ipair ilength iappend iconcatenate
          ireverse iappend-reverse ifold ifold-right ipair-fold ipair-fold-right ireduce
          ireduce-right iunfold iunfold-right icount imap imap-in-order ifor-each ipair-for-each
          iappend-map ifilter-map izip iunzip1 iunzip2 iunzip3 iunzip4 iunzip5 ifilter iremove
          ipartition ifind ifind-tail iany ievery ilist-index itake-while idrop-while ispan ibreak
          imember imemq imemv idelete idelete-duplicates iassoc iassq iassv ialist-cons
          ialist-delete ipair-comparator ilist-comparator make-ipair-comparator
          make-ilist-comparator make-improper-ilist-comparator make-icar-comparator
          make-icdr-comparator)
  (import (schemec ilists pairs) (schemec ilists shapes) (schemec ilists folds)
          (schemec ilists comparators)))
